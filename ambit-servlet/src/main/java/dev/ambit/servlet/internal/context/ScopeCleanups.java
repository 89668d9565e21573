package dev.ambit.servlet.internal.context;

import dev.ambit.internal.Log;
import dev.ambit.scope.ScopeException;

/** Runs cleanups that the container sets off, where there is no caller to tell of a failure. */
public final class ScopeCleanups {
  private ScopeCleanups() {}

  public static void logging(Runnable cleanup) {
    try {
      cleanup.run();
    } catch (ScopeException e) {
      Log.error("A scope did not close cleanly.", e);
    }
  }
}
