package dev.ambit.spring.internal.lifespan;

import dev.ambit.ContextVar;

/** Tells code that is no bean whether {@code ambit.task-executors.strict-futures} is on. */
public final class StrictFutures {
  /** Lifespan state, which is bound only while the property is on. */
  static final ContextVar<Boolean> ON = ContextVar.withDefault("ambit.strictFutures", false);

  private StrictFutures() {}

  /** Answers for the application that the calling thread works for. */
  public static boolean areOn() {
    return ON.get();
  }
}
