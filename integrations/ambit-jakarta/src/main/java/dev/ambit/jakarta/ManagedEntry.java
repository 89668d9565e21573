package dev.ambit.jakarta;

import dev.ambit.Context;
import dev.ambit.Frame;

/** One run of a managed task in a context. */
final class ManagedEntry {
  static final String TYPE = "Ambit";

  private final Frame frame;
  private boolean ended;

  ManagedEntry(Context context) {
    frame = context.enter();
  }

  /** Both specifications have a second call refused. */
  void end() {
    if (ended) {
      throw new IllegalStateException(
          "This task's context has already been ended. End each begin() once.");
    }
    frame.close();
    ended = true;
  }
}
