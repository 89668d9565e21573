package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/** Implemented by a bridge whose states cannot be compared with equals. */
public interface ComparingBridge {
  /** Tells whether the calling thread has what it had when it captured {@code state}. */
  boolean stillHas(@Nullable Object state);
}
