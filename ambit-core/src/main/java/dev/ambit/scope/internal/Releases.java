package dev.ambit.scope.internal;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a piece of work lets go of the scopes that it holds. */
public abstract class Releases {
  /** Set when {@code Hold} is loaded, which keeps this package from depending on it. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable Function<AutoCloseable, Releases> finder;

  /** Takes a {@code Hold} that nothing else will close. */
  public static Releases of(AutoCloseable hold) {
    return requireNonNull(finder).apply(hold);
  }

  /** Releases those that stay open without this work. Returns true if that was all of them. */
  public abstract boolean thoseInUse();

  /** Then releases the others. That may run cleanups, so call it in the work's context. */
  public abstract void theRest();
}
