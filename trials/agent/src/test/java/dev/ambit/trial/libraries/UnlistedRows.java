package dev.ambit.trial.libraries;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.lmax.disruptor.dsl.Disruptor;
import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.commons.lang3.concurrent.CallableBackgroundInitializer;
import org.example.unlisted.Unlisted;
import org.slf4j.LoggerFactory;

/** Libraries that the agent has no hooks for, so that only its general rules apply. */
@SuppressWarnings("FutureReturnValueIgnored")
final class UnlistedRows {
  private UnlistedRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff(
        "Failsafe: an async retry",
        () ->
            callback -> {
              AtomicInteger attempts = new AtomicInteger();
              Failsafe.with(RetryPolicy.builder().withDelay(Duration.ofMillis(1)).build())
                  .runAsync(
                      () -> {
                        if (attempts.incrementAndGet() == 1) {
                          throw new IllegalStateException("The first attempt fails");
                        }
                        callback.run();
                      });
            });
    trial.handOff(
        "Commons Lang: `BackgroundInitializer`",
        () ->
            callback ->
                new CallableBackgroundInitializer<Object>(
                        () -> {
                          callback.run();
                          return "";
                        })
                    .start());
    trial.handOff(
        "LMAX Disruptor",
        () -> {
          Disruptor<AtomicReference<Runnable>> disruptor =
              new Disruptor<>(AtomicReference::new, 8, Executors.defaultThreadFactory());
          disruptor.handleEventsWith((event, sequence, last) -> event.get().run());
          disruptor.start();
          return callback -> disruptor.publishEvent((event, sequence) -> event.set(callback));
        });
    trial.handOff("Logback: `AsyncAppender`", UnlistedRows::asyncAppender);
    trial.handOff("Unknown library: a thread for one callback", () -> Unlisted::inBackground);
    trial.handOff("Unknown library: a pool task for one callback", () -> new Unlisted()::onPool);
    trial.handOff(
        "Unknown library: a worker started for the first callback",
        () -> new Unlisted.Worker()::add);
    trial.handOff(
        "Unknown library: a pool task that drains a list", () -> new Unlisted.Batcher()::add);
    trial.housekeeping(
        "Unknown library: a timer that re-arms itself", probe -> new Unlisted().poll(probe));
    trial.housekeeping("Unknown library: a thread that polls", Unlisted.Watcher::watch);
    trial.housekeeping(
        "Unknown library: a loop that the application gives a thread",
        probe -> {
          Unlisted.Watcher watcher = new Unlisted.Watcher(probe);
          new Thread(watcher).start();
          return watcher;
        });
    trial.housekeeping(
        "Unknown library: a loop that the application gives a pool",
        probe -> {
          Unlisted.Watcher watcher = new Unlisted.Watcher(probe);
          ExecutorRows.pool().submit(watcher);
          return watcher;
        });
  }

  private static Trial.HandOff asyncAppender() {
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    AppenderBase<ILoggingEvent> running =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            ((Runnable) event.getArgumentArray()[0]).run();
          }
        };
    running.start();
    AsyncAppender async = new AsyncAppender();
    async.setContext(logback);
    async.addAppender(running);
    async.start();
    logback.getLogger("async").addAppender(async);
    logback.getLogger("async").setAdditive(false);
    return callback -> logback.getLogger("async").error("{}", callback);
  }
}
