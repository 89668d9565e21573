package dev.ambit.spring.internal.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.hold.internal.Holds;
import dev.ambit.internal.Log;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.LiveScope;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;

/**
 * Shuts the lifespan down once the web server, listeners and executors have stopped, and before
 * beans go. Its wait counts from the start of shutdown, so it runs alongside theirs.
 */
public final class LifespanShutdown
    implements SmartLifecycle, ApplicationListener<ContextClosedEvent>, Ordered {
  private static final int NAMED = 10;

  private final RunningLifespan lifespan;
  private final ApplicationContext application;
  private final Duration wait;
  private volatile boolean running;
  private volatile @Nullable Long closingSince;

  /** Is told that no more work will be dispatched. */
  public interface Sweeper {
    /** Ends the work that nothing else will end. */
    void endAbandonedWork();
  }

  LifespanShutdown(RunningLifespan lifespan, ApplicationContext application, Duration wait) {
    this.lifespan = lifespan;
    this.application = application;
    this.wait = wait;
  }

  @Override
  public void start() {
    running = true;
  }

  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    if (event.getApplicationContext() == application) {
      closingSince = System.nanoTime();
    }
  }

  /** Spring also stops an application that it will start again, and a lifespan cannot restart. */
  @Override
  public void stop() {
    running = false;
    Long since = closingSince;
    if (since == null) {
      return;
    }
    existing(Sweeper.class).forEach(Sweeper::endAbandonedWork);
    lifespan.state().call(Holds.CURRENT::get).releaseWaiting();
    Duration left = wait.minusNanos(System.nanoTime() - since);
    if (lifespan.inFlight() > 0) {
      Log.info(
          left.isNegative()
              ? "Shutdown has no time left for: " + inFlight()
              : "Shutdown is waiting up to %.1f s for: %s. To change that, set ambit.grace-period."
                  .formatted(left.toMillis() / 1e3, inFlight()));
    }
    long began = System.nanoTime();
    try {
      lifespan.close(left.isNegative() ? Duration.ZERO : left);
    } finally {
      deductFromLaterWaits(Duration.ofNanos(System.nanoTime() - began).toMillis());
    }
  }

  /**
   * Some executors wait for their tasks as they are destroyed, and those tasks have now had part of
   * that time.
   */
  private void deductFromLaterWaits(long millis) {
    if (millis > 0) {
      deduct(millis, ExecutorConfigurationSupport.class, "awaitTerminationMillis");
      deduct(millis, SimpleAsyncTaskExecutor.class, "taskTerminationTimeout");
    }
  }

  private void deduct(long millis, Class<?> type, String setting) {
    PrivateMember timeout =
        PrivateMember.field(type, setting, long.class, "its wait at shutdown is added to Ambit's");
    for (Object bean : existing(type)) {
      Object executor = requireNonNull(StandIns.original(bean));
      if (timeout.get(executor) instanceof Long own && own > 0) {
        timeout.set(executor, Math.max(1, own - millis));
      }
    }
  }

  /** Asking by type would make the lazy ones. */
  private <T> List<T> existing(Class<T> type) {
    SingletonBeanRegistry singletons =
        (SingletonBeanRegistry) application.getAutowireCapableBeanFactory();
    return Arrays.stream(singletons.getSingletonNames())
        .map(singletons::getSingleton)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  private String inFlight() {
    List<LiveScope> requests =
        lifespan.state().call(Scopes.CURRENT::get).live().stream()
            .filter(scope -> scope.name().equals("request"))
            .toList();
    if (requests.isEmpty()) {
      return lifespan.inFlight() + " unit(s) of work that the application admitted";
    }
    return requests.stream()
        .limit(NAMED)
        .map(
            scope ->
                (scope.ended() ? "a task of " : "")
                    + scope.id().toString().replaceAll("\\p{Cntrl}", "?"))
        .collect(
            Collectors.joining(
                ", ",
                "",
                requests.size() > NAMED ? " and " + (requests.size() - NAMED) + " more" : ""));
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** Spring's executors stop at half of the default phase, after the web server and listeners. */
  @Override
  public int getPhase() {
    return DEFAULT_PHASE / 2 - 1;
  }

  /** So that the time that other listeners take counts too. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }
}
