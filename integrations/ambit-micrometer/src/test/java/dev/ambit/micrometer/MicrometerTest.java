package dev.ambit.micrometer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Threads;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;

class MicrometerTest {
  final ContextVar<String> tenant = ContextVar.withDefault("tenant", "nobody");
  final ThreadLocal<String> local = new ThreadLocal<>();
  final ContextRegistry registry =
      new ContextRegistry().registerThreadLocalAccessor("local", local).loadThreadLocalAccessors();
  final ContextSnapshotFactory snapshots =
      ContextSnapshotFactory.builder().contextRegistry(registry).clearMissing(true).build();

  @Test
  void springsDecoratorCarriesAmbitWithNoSetUp() {
    FutureTask<String> task = new FutureTask<>(tenant::get);
    Runnable decorated =
        tenant.callWith("acme", () -> new ContextPropagatingTaskDecorator().decorate(task));
    assertThat(
            Threads.callElsewhere(
                () -> {
                  decorated.run();
                  return Context.capture();
                }))
        .isEqualTo(Context.empty());
    assertThat(Threads.resultOf(task)).isEqualTo("acme");
  }

  @Test
  void snapshotsNestAndAnEmptyOneHidesTheThreadsValues() {
    ContextSnapshot empty = snapshots.captureAll();
    ContextSnapshot acme = tenant.callWith("acme", snapshots::captureAll);
    try (ContextSnapshot.Scope outer = acme.setThreadLocals()) {
      try (ContextSnapshot.Scope inner = empty.setThreadLocals()) {
        assertThat(tenant.get()).isEqualTo("nobody");
        tenant.set("dropped");
      }
      assertThat(tenant.get()).isEqualTo("acme");
    }
    assertThat(Context.capture()).isEqualTo(Context.empty());
  }

  @Test
  void bothWaysAtOnceMakeNoLoop() {
    List<Bridge<?, ?>> bridges = AccessorBridge.registerAll(registry);
    Callable<String> look = () -> tenant.get() + " " + local.get();
    try (Frame frame = tenant.bind("acme")) {
      local.set("traced");
      assertThat(bridges).hasSize(1);
      assertThat(List.of(Context.capture().wrap(look), snapshots.captureAll().wrap(look)))
          .allSatisfy(
              task ->
                  assertThat(Threads.callElsewhere(() -> task.call() + ", then " + look.call()))
                      .isEqualTo("acme traced, then nobody null"));
    } finally {
      bridges.forEach(Bridges::unregister);
    }
    assertThatIllegalArgumentException().isThrownBy(() -> AccessorBridge.of(new AmbitAccessor()));
  }
}
