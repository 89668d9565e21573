package dev.ambit.hold.internal;

import dev.ambit.Context;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The scopes that one piece of work keeps open. */
public abstract class HeldScopes {
  /** Set when {@code Scopes} is loaded. No scope can be active before that. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable Supplier<@Nullable HeldScopes> taker;

  /** Holds the calling thread's scopes. Returns null if it is in no application that has any. */
  static @Nullable HeldScopes take() {
    Supplier<@Nullable HeldScopes> scopes = taker;
    return scopes == null ? null : scopes.get();
  }

  /** Returns {@code context} with these scopes active. */
  public abstract Context activateIn(Context context);

  /** Releases those that stay open without this work. Returns true if that was all of them. */
  public abstract boolean releaseThoseInUse();

  /** Then releases the others. That may run cleanups, so call it in the work's context. */
  public abstract void releaseTheRest();
}
