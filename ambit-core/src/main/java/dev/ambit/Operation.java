package dev.ambit;

import org.jspecify.annotations.Nullable;

/**
 * A body that returns a result and may throw a checked exception, which reaches the caller as it
 * is.
 *
 * @param <R> the result
 * @param <X> what it may throw
 */
@FunctionalInterface
public interface Operation<R extends @Nullable Object, X extends Throwable> {
  /** Runs the body. */
  R call() throws X;
}
