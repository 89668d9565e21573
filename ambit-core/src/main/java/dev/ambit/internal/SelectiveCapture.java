package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/** Implemented by a bridge whose state depends on why it is read. */
public interface SelectiveCapture {
  /** Called in place of the bridge's own capture. */
  @Nullable Object capture(CaptureReason reason);
}
