package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.alibaba.ttl.TransmittableThreadLocal;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TransmittableThreadLocal's agent renames methods, and wraps them in new ones. */
class OtherAgentsTest {
  @ParameterizedTest(name = "Ambit first: {0}")
  @ValueSource(booleans = {true, false})
  void bothCarryTheirValuesInEitherOrder(boolean ambitFirst) throws IOException {
    String ambit = Agents.packaged();
    String other = "-javaagent:" + Jvm.locationOf(TransmittableThreadLocal.class);
    Jvm.Exit exit = Jvm.run(Both.class, ambitFirst ? ambit : other, ambitFirst ? other : ambit);
    assertThat(exit).isEqualTo(new Jvm.Exit(0, ""));
  }

  static final class Both {
    public static void main(String[] args) throws Exception {
      ThreadLocal<String> theirs = new TransmittableThreadLocal<>();
      for (ExecutorService pool : List.of(Executors.newFixedThreadPool(1), new ForkJoinPool(1))) {
        for (String value : List.of("A", "B")) {
          theirs.set(value);
          CompletableFuture<String> saw = new CompletableFuture<>();
          pool.execute(() -> saw.complete(theirs.get()));
          assertThat(saw.get(20, SECONDS)).isEqualTo(value);
        }
        pool.shutdown();
      }
      theirs.remove();
      EveryHandOff.main(args);
    }
  }
}
