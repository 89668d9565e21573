package dev.ambit.slf4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spi.Bridges;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

class Slf4jTest {
  final ContextVar<String> tenant = ContextVar.named("tenant");
  final Logger log = (Logger) LoggerFactory.getLogger(UUID.randomUUID().toString());
  final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  @BeforeEach
  void logThroughAnAsyncAppender() {
    PatternLayout layout = new PatternLayout();
    layout.setPattern("%X{tenant}|%X{trace}|%msg");
    AppenderBase<ILoggingEvent> sink =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            lines.add(layout.doLayout(event));
          }
        };
    AsyncAppender async = new AsyncAppender();
    async.addAppender(sink);
    Stream.of(layout, sink, async)
        .forEach(
            part -> {
              part.setContext(log.getLoggerContext());
              part.start();
            });
    log.addAppender(async);
    Bridges.register(MdcBridge.instance());
  }

  @AfterEach
  void unregister() {
    assertThat(Bridges.unregister(MdcBridge.instance())).isTrue();
  }

  @Test
  void theMdcAndChosenVariablesReachAPoolThreadsLinesAndNoLaterOnes() throws Exception {
    ExecutorService raw = Executors.newSingleThreadExecutor();
    try (LogbackVariables shown = LogbackVariables.show(tenant);
        RunningLifespan running = Lifespan.builder().build().start()) {
      running.run(
          () -> {
            MDC.put("trace", "7");
            tenant.runWith(
                "acme\nforged",
                () ->
                    ContextExecutors.wrap(raw)
                        .execute(
                            () -> {
                              log.info("task");
                              MDC.put("trace", "left by the task");
                            }));
          });
      raw.submit(() -> log.info("worker")).get();
      running.run(() -> log.info("next request"));
    }
    tenant.runWith("acme", () -> log.info("no longer shown"));
    raw.shutdown();
    assertThat(List.of(lines.take(), lines.take(), lines.take(), lines.take()))
        .containsExactly(
            "acme\\u000aforged|7|task", "||worker", "||next request", "||no longer shown");
  }

  @Test
  void aSecretCannotBeChosen() throws Exception {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LogbackVariables.show(tenant, ContextVar.secret("card")))
        .withMessageContaining("'card' is a secret");
    tenant.runWith("acme", () -> log.info("none was added"));
    assertThat(lines.take()).isEqualTo("||none was added");
  }

  @Test
  void anAdapterThatIsReplacedAfterTheFirstHopIsCarriedToo() throws Exception {
    java.lang.reflect.Field adapter = MDC.class.getDeclaredField("MDC_ADAPTER");
    adapter.setAccessible(true);
    boolean added = Bridges.register(MdcBridge.instance());
    assertThat(Context.capture()).isNotNull();
    Object first = adapter.get(null);
    adapter.set(null, new org.slf4j.helpers.BasicMDCAdapter());
    try {
      MDC.put("order", "7");
      Callable<String> read = Context.capture().wrap(() -> MDC.get("order"));
      MDC.clear();
      assertThat(read.call()).isEqualTo("7");
    } finally {
      adapter.set(null, first);
      if (added) {
        Bridges.unregister(MdcBridge.instance());
      }
    }
  }
}
