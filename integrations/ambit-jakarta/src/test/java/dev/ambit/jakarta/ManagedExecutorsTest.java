package dev.ambit.jakarta;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.openejb.threads.impl.ContextServiceImpl;
import org.apache.openejb.threads.impl.ContextServiceImplFactory;
import org.apache.openejb.threads.impl.ManagedExecutorServiceImpl;
import org.eclipse.microprofile.context.ManagedExecutor;
import org.eclipse.microprofile.context.ThreadContext;
import org.junit.jupiter.api.Test;

class ManagedExecutorsTest {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  static final Supplier<String> READ = () -> TENANT.orElse("nobody");

  /**
   * Returns what is seen by A's task, by nobody's after one that wrote, and by a stage that A adds
   * and B completes.
   */
  static List<String> seenThrough(ExecutorService executor, CompletableFuture<String> shared)
      throws Exception {
    try {
      String own = TENANT.callWith("A", () -> executor.submit(READ::get)).get();
      executor.submit(() -> TENANT.set("left")).get();
      CompletableFuture<String> stage =
          TENANT.callWith("A", () -> shared.thenApply(value -> READ.get()));
      TENANT.runWith(
          "B",
          () -> {
            shared.complete("");
            assertThat(READ.get()).isEqualTo("B");
          });
      return List.of(own, executor.submit(READ::get).get(), stage.get());
    } finally {
      if (executor instanceof ManagedExecutorServiceImpl managed) {
        managed.destroyResource();
      } else {
        executor.shutdown();
      }
    }
  }

  static List<String> onSmallRye(ManagedExecutor.Builder builder) throws Exception {
    ManagedExecutor executor = builder.maxAsync(1).maxQueued(-1).build();
    return seenThrough(executor, executor.newIncompleteFuture());
  }

  static List<String> onTomEe(String propagated, String cleared) throws Exception {
    ContextServiceImplFactory factory = new ContextServiceImplFactory();
    factory.setPropagated(propagated);
    factory.setCleared(cleared);
    factory.setUnchanged("Remaining");
    ContextServiceImpl service = factory.create();
    ManagedExecutorServiceImpl executor =
        new ManagedExecutorServiceImpl(Executors.newSingleThreadExecutor(), service);
    return seenThrough(executor, executor.newIncompleteFuture());
  }

  @Test
  void microProfilePropagatesAndClears() throws Exception {
    assertThat(onSmallRye(ManagedExecutor.builder())).containsExactly("A", "nobody", "A");
    assertThat(
            onSmallRye(
                ManagedExecutor.builder().propagated(ThreadContext.ALL_REMAINING).cleared("Ambit")))
        .containsOnly("nobody");
  }

  @Test
  void jakartaConcurrencyPropagatesAndClears() throws Exception {
    assertThat(onTomEe("Ambit", "")).containsExactly("A", "nobody", "A");
    assertThat(onTomEe("", "Ambit")).containsOnly("nobody");
  }

  @Test
  void aSnapshotCanBeSerializedAndItsCopyHasNoValues() throws Exception {
    jakarta.enterprise.concurrent.spi.ThreadContextSnapshot snapshot =
        TENANT.callWith("A", () -> new ConcurrencyProvider().currentContext(Map.of()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ObjectOutputStream(bytes).writeObject(snapshot);
    var copy =
        (jakarta.enterprise.concurrent.spi.ThreadContextSnapshot)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(
            Stream.of(snapshot, copy)
                .map(
                    each ->
                        TENANT.callWith(
                            "B",
                            () -> {
                              var restorer = each.begin();
                              try {
                                return READ.get();
                              } finally {
                                restorer.endContext();
                              }
                            })))
        .containsExactly("A", "nobody");
  }

  @Test
  void leftUnchangedATaskLosesItsContextAndAStageHasItsCompleters() throws Exception {
    assertThat(onTomEe("", "")).containsExactly("nobody", "left", "B");
  }
}
