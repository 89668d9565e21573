package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.internal.Failures;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Keeps scopes from closing. Unlike a frame, it belongs to no thread and makes nothing active. */
public final class Hold implements AutoCloseable {
  private final List<Scope> scopes;
  private final AtomicBoolean open = new AtomicBoolean(true);

  Hold(List<Scope> scopes) {
    this.scopes = scopes;
  }

  /** Returns {@code context} with the held scopes active. */
  public Context activateIn(Context context) {
    Context active = context;
    for (Scope scope : scopes) {
      active = active.with(scope.kind.variable, scope.kind.activation(scope, scope));
    }
    return active;
  }

  /** Tells whether a held scope has been ended, and so will close when its users have left. */
  public boolean isEnding() {
    for (Scope scope : scopes) {
      if (scope.hasEnded()) {
        return true;
      }
    }
    return false;
  }

  /** Runs {@code action} once each held scope has closed, on the thread that closes the last. */
  public void afterClose(Runnable action) {
    AtomicInteger left = new AtomicInteger(scopes.size() + 1);
    Runnable countDown =
        () -> {
          if (left.decrementAndGet() == 0) {
            action.run();
          }
        };
    scopes.forEach(scope -> scope.afterClose(countDown));
    countDown.run();
  }

  /**
   * Releases the scopes, and closes those that were waiting for that. A second call does nothing.
   *
   * @throws ScopeException listing all that failed to close
   */
  @Override
  public void close() {
    if (open.getAndSet(false)) {
      Failures failures = new Failures();
      for (Scope scope : scopes) {
        if (scope.release(false)) {
          scope.close(Context.capture(), failures);
        }
      }
      ScopeException.throwIfAny(failures);
    }
  }

  Scope only() {
    if (scopes.size() != 1) {
      throw new IllegalStateException(
          "A LazyScope must return a hold on one scope, from Scopes.hold(name, id).");
    }
    return scopes.get(0);
  }
}
