package dev.ambit.benchmarks.races;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.scope.Hold;
import dev.ambit.scope.ScopeException;
import dev.ambit.scope.Scopes;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A fresh scope, and a component that counts how often it is made and closed. */
final class Arena {
  private final Scopes scopes = Scopes.create();
  private final AtomicInteger made = new AtomicInteger();
  private final AtomicInteger closed = new AtomicInteger();
  private final Context inScope;

  Arena() {
    try (Frame entered = scopes.enter("session", 1)) {
      inScope = Context.capture();
    }
  }

  /** Returns null if the scope is closed. */
  @Nullable Object create() {
    try {
      return inScope.call(
          () ->
              scopes.<AutoCloseable>get(
                  "session",
                  "key",
                  () -> {
                    made.incrementAndGet();
                    return closed::incrementAndGet;
                  }));
    } catch (ScopeException refused) {
      return null;
    }
  }

  /** Returns 1 if the component was open while held, 0 if no hold was had, and -1 otherwise. */
  int useWhileHeld() {
    try (Hold hold = inScope.call(scopes::hold)) {
      boolean held = !hold.activateIn(Context.empty()).asMap().isEmpty();
      return !held ? 0 : create() != null && closed.get() == 0 ? 1 : -1;
    }
  }

  void end() {
    scopes.end("session", 1);
  }

  int made() {
    return made.get();
  }

  /** Returns -1 if the scope is still listed. */
  int closed() {
    return scopes.liveCount() == 0 ? closed.get() : -1;
  }
}
