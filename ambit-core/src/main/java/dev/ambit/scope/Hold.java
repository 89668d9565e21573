package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.hold.internal.HeldScopes;
import dev.ambit.internal.Failures;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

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
      active = scope.activateIn(active);
    }
    return active;
  }

  /** Returns this hold in the form for a task. Nothing else may close it then. */
  HeldScopes forTask() {
    return new HeldScopes() {
      @Override
      public Context activateIn(Context context) {
        return Hold.this.activateIn(context);
      }

      @Override
      public void releaseTheRest() {
        close();
      }

      @Override
      public boolean releaseThoseInUse() {
        // In order, since a request's cleanup may use its session's components.
        while (!scopes.isEmpty() && scopes.get(0).releaseIfItStaysOpen()) {
          scopes.remove(0);
        }
        return scopes.isEmpty();
      }
    };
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
}
