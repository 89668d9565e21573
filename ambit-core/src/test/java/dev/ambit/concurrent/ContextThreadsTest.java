package dev.ambit.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.testing.Threads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ContextThreadsTest {
  final ContextVar<String> v = ContextVar.named("v");

  Thread startsFromACopy(Function<Runnable, Thread> starter) throws InterruptedException {
    CountDownLatch rebound = new CountDownLatch(1);
    AtomicReference<String> seen = new AtomicReference<>();
    try (Frame frame = v.bind("at the start")) {
      Thread thread =
          starter.apply(
              () -> {
                Threads.pass(rebound);
                seen.set(v.get());
                v.set("the child's");
              });
      v.set("the parent's");
      rebound.countDown();
      thread.join();
      assertThat(seen).hasValue("at the start");
      assertThat(v.get()).isEqualTo("the parent's");
      return thread;
    }
  }

  @Test
  void aPlatformThreadStartsFromACopy() throws Exception {
    startsFromACopy(ContextThreads::start);
    assertThat(
            startsFromACopy(task -> ContextThreads.start(body -> new Thread(body, "named"), task))
                .getName())
        .isEqualTo("named");
  }

  @Test
  @EnabledForJreRange(minVersion = 21)
  void aVirtualThreadStartsFromACopy() throws Exception {
    assertThat(startsFromACopy(ContextThreads::startVirtual).toString())
        .startsWith("VirtualThread");
  }

  @Test
  @EnabledForJreRange(maxVersion = 20)
  void askingForAVirtualThreadTooEarlyNamesTheRemedy() {
    assertThatThrownBy(() -> ContextThreads.startVirtual(() -> {}))
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining("Java 21");
  }

  @Test
  void aFactoryThatRefusesIsReported() {
    assertThatThrownBy(() -> ContextThreads.start(task -> null, () -> {}))
        .isInstanceOf(RejectedExecutionException.class);
  }
}
