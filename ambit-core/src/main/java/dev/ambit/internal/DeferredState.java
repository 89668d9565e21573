package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/** A bridge's answer to {@link CaptureReason#DRAFT}, when its state is costly to read. */
public interface DeferredState {
  /** Reads the state, on the thread that captured this. */
  @Nullable Object resolve();
}
