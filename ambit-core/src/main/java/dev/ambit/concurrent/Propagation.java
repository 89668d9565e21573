package dev.ambit.concurrent;

import dev.ambit.Context;
import dev.ambit.Frame;
import org.jspecify.annotations.Nullable;

/** What an executor carries to its tasks. */
enum Propagation {
  CURRENT,
  NOTHING;

  /**
   * Hides the submitter's context for a detached submission, so that the agent finds none to keep.
   */
  @Nullable Frame submitting() {
    return this == CURRENT ? null : Context.empty().enter();
  }

  Context context() {
    return this == CURRENT ? Context.capture() : Context.empty();
  }
}
