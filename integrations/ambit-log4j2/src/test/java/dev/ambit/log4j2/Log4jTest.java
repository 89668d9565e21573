package dev.ambit.log4j2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Jvm;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;
import org.junit.jupiter.api.Test;

class Log4jTest {
  @Test
  void theThreadContextAndChosenVariablesReachAPoolThreadsLinesThroughAnAsyncAppender() {
    assertThat(Jvm.run(Program.class).output().lines())
        .containsExactly("acme|7|[outer]|task", "||[]|worker", "|7|[outer]|no longer shown");
  }

  @Test
  void aSecretCannotBeChosen() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Log4jVariables.show(ContextVar.secret("card")))
        .withMessageContaining("'card'");
  }

  static final class Program {
    public static void main(String[] args) throws Exception {
      Logger log = LogManager.getLogger();
      ContextVar<String> tenant = ContextVar.named("tenant");
      ExecutorService raw = Executors.newSingleThreadExecutor();
      Bridges.register(ThreadContextBridge.instance());
      ThreadContext.put("trace", "7");
      ThreadContext.push("outer");
      tenant.set("acme");
      try (Log4jVariables shown = Log4jVariables.show(tenant)) {
        ContextExecutors.wrap(raw)
            .execute(
                () -> {
                  log.info("task");
                  ThreadContext.put("trace", "left by the task");
                });
        raw.submit(() -> log.info("worker")).get();
      }
      log.info("no longer shown");
      raw.shutdown();
      LogManager.shutdown();
    }
  }
}
