package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/**
 * Implemented by a bridge that can tell what an application's own wrapper has just put on a worker
 * from what the worker inherited, or has by default. The state of any other bridge is replaced.
 */
public interface AdditiveBridge {
  /**
   * Returns the state to install: the calling thread's own, with {@code captured} where it has
   * none.
   */
  @Nullable Object addToOwn(@Nullable Object captured);
}
