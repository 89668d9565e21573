package dev.ambit.scope.internal;

import dev.ambit.Context;

/** A hold on one scope, with what a request boundary must know of it. */
public interface Lease extends AutoCloseable {
  /** Returns {@code context} with the scope active. */
  Context activateIn(Context context);

  /** Tells whether the scope has been ended, and so will close when its users have left. */
  boolean isEnding();

  /** Runs {@code action} once the scope has closed, on the thread that closes it. */
  void afterClose(Runnable action);

  /** Releases the scope. Only the first call of this or {@link #end} does anything. */
  @Override
  void close();

  /** Tells whether closing the scope may run code: it has a cleanup, or another user. */
  boolean hasCleanup();

  /** Like {@link #end}, but does nothing and returns false if there is any cleanup. */
  boolean endIfNoCleanup();

  /** Ends the scope and releases it. */
  void end();
}
