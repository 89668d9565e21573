package dev.ambit.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.ambit.Context;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ThreadLocalBridgeTest {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final ThreadLocal<List<String>> NOTES = ThreadLocal.withInitial(ArrayList::new);

  @BeforeEach
  void register() {
    assertThat(Bridges.register(Bridges.of(TENANT))).isTrue();
    assertThat(Bridges.register(Bridges.of(NOTES))).isTrue();
  }

  @AfterEach
  void unregister() {
    Bridges.unregister(Bridges.of(TENANT));
    Bridges.unregister(Bridges.of(NOTES));
    TENANT.remove();
    NOTES.remove();
  }

  @Test
  void aValueTravelsAndIsHiddenFromWorkThatHadNone() {
    Callable<String> nobodys = Context.capture().wrap(TENANT::get);
    TENANT.set("acme");
    assertThat(Threads.callElsewhere(Context.capture().wrap(TENANT::get))).isEqualTo("acme");
    assertThatCode(() -> assertThat(nobodys.call()).isNull()).doesNotThrowAnyException();
    assertThat(TENANT.get()).isEqualTo("acme");
  }

  @Test
  void twoRequestsOfOneThreadDoNotShareAnInitialValue() {
    try (RunningLifespan running = Lifespan.builder().build().start()) {
      Callable<List<String>> firstsTask =
          running.call(
              () -> {
                NOTES.get().add("first");
                return Context.capture().wrap(NOTES::get);
              });
      running.run(() -> NOTES.get().add("second"));
      assertThat(Threads.callElsewhere(firstsTask)).containsExactly("first");
    }
  }
}
