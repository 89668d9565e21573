package dev.ambit.spring.internal.hosts.session;

import dev.ambit.Context;
import dev.ambit.internal.Log;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * The session scopes of this node, each with its session. It asks the store about them in turn, and
 * so needs no events.
 */
final class StoredSessions implements AutoCloseable {
  /**
   * Bounds the load that live sessions put on the store. One that is missing is asked for only
   * twice, and does not count.
   */
  private static final int MOST_IN_A_ROUND = 1000;

  /** One miss may be of a session that is just being saved, or renamed. */
  private static final int MISSES = 2;

  private final Supplier<SessionStore<?>> store;
  private final RunningLifespan lifespan;
  private final Duration period;
  private final Map<String, Known> byScope = new ConcurrentHashMap<>();
  private final AtomicBoolean started = new AtomicBoolean();
  private final ScheduledExecutorService checker =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(null, task, "ambit-sessions", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  private boolean unreachable;

  /** Replaced, never changed, so that a check knows whether a request has come meanwhile. */
  private static final class Known {
    final String sessionId;
    final int requests;
    final int misses;
    final long checkedAt = System.nanoTime();

    Known(String sessionId, int requests, int misses) {
      this.sessionId = sessionId;
      this.requests = requests;
      this.misses = misses;
    }
  }

  StoredSessions(Supplier<SessionStore<?>> store, RunningLifespan lifespan, Duration period) {
    this.store = store;
    this.lifespan = lifespan;
    this.period = period;
  }

  /**
   * Notes that a request has begun (1), goes on (0) or has finished (-1) with a scope. The store
   * may not have its session until then.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // a round catches what it throws
  void use(String scopeId, String sessionId, int change) {
    byScope.compute(
        scopeId,
        (id, known) ->
            known == null && change < 0
                ? null
                : new Known(
                    sessionId, Math.max(0, (known == null ? 0 : known.requests) + change), 0));
    if (!started.get() && !started.getAndSet(true)) {
      Context.empty()
          .run(
              () ->
                  checker.scheduleWithFixedDelay(
                      this::checkSome,
                      period.toMillis(),
                      period.toMillis(),
                      TimeUnit.MILLISECONDS));
    }
  }

  void moved(String scopeId, String newId, Duration timeout) {
    try {
      store.get().forward(scopeId, newId, timeout);
    } catch (RuntimeException e) {
      Log.error(
          "A session's new id could not be recorded. Other nodes will close its components, and make them again when it next comes to them.",
          e);
    }
  }

  void ended(String scopeId) {
    byScope.remove(scopeId);
    end(scopeId);
  }

  private void checkSome() {
    RuntimeException failure = null;
    long began = System.nanoTime();
    int alive = 0;
    for (Map.Entry<String, Known> each :
        byScope.entrySet().stream()
            .filter(entry -> entry.getValue().requests == 0)
            .sorted(
                Comparator.<Map.Entry<String, Known>>comparingInt(entry -> -entry.getValue().misses)
                    .thenComparingLong(entry -> entry.getValue().checkedAt - began))
            .toList()) {
      if (alive >= MOST_IN_A_ROUND
          || checker.isShutdown()
          || System.nanoTime() - began > period.toNanos()) {
        break;
      }
      Known known = each.getValue();
      try {
        Optional<String> id = store.get().find(each.getKey(), known.sessionId);
        alive += id.isPresent() ? 1 : 0;
        if (id.isPresent() || known.misses + 1 < MISSES) {
          byScope.replace(
              each.getKey(),
              known,
              new Known(id.orElse(known.sessionId), 0, id.isPresent() ? 0 : known.misses + 1));
        } else if (byScope.remove(each.getKey(), known)) {
          end(each.getKey());
        }
      } catch (RuntimeException e) {
        failure = e;
        alive++;
        byScope.replace(each.getKey(), known, new Known(known.sessionId, 0, 0));
      }
    }
    if (failure != null && !unreachable && !checker.isShutdown()) {
      Log.warn(
          "The session store did not answer ("
              + failure.getClass().getName()
              + "). Session components stay open until it does.");
    }
    unreachable = failure != null;
  }

  private void end(String scopeId) {
    try {
      lifespan.state().run(() -> Scopes.CURRENT.get().end("session", scopeId));
    } catch (RuntimeException e) {
      Log.error("A session's scope did not close cleanly.", e);
    }
  }

  @Override
  public void close() {
    checker.shutdownNow();
  }
}
