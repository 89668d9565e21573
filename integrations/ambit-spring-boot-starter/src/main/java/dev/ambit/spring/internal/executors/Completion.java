package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import org.jspecify.annotations.Nullable;

/**
 * Completes a caller's future outside that caller's context. The async stages that this submits may
 * be the caller's own, so they keep its scopes open, though they get nothing else from here.
 */
final class Completion {
  private static final ContextVar<@Nullable Completion> CURRENT =
      ContextVar.<@Nullable Completion>withDefault("ambit.completion", null);

  /** Null afterwards, since a capture that a stage makes outlasts the completion. */
  private volatile @Nullable Context caller;

  private Completion(Context caller) {
    this.caller = caller;
  }

  static void runFor(Context caller, Runnable complete) {
    Completion completion = new Completion(caller);
    try {
      CURRENT.runWith(completion, complete);
    } finally {
      completion.caller = null;
    }
  }

  /** Returns null unless the calling thread is completing such a future. */
  static @Nullable HeldContext holdForStage() {
    Completion completion = CURRENT.get();
    Context context = completion == null ? null : completion.caller;
    return context == null ? null : context.<HeldContext, RuntimeException>call(Holds::forTask);
  }
}
