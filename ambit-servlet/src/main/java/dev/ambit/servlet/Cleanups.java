package dev.ambit.servlet;

import dev.ambit.internal.Log;
import dev.ambit.scope.ScopeException;

/** Runs cleanups that the container sets off, where there is no caller to tell of a failure. */
final class Cleanups {
  private Cleanups() {}

  static void logging(Runnable cleanup) {
    try {
      cleanup.run();
    } catch (ScopeException e) {
      Log.error("A scope did not close cleanly.", e);
    }
  }
}
