package dev.ambit.scope.internal;

import dev.ambit.ContextVar;

/** Marks code that runs in a failed request's context, after its end. */
public final class Restoration {
  public static final ContextVar<Boolean> IN_PROGRESS =
      ContextVar.withDefault("ambit.restoring", false);

  private Restoration() {}
}
