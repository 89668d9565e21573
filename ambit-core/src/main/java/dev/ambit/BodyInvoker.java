package dev.ambit;

import org.jspecify.annotations.Nullable;

/**
 * Knows how to call one kind of body. With a constant caller, one frame routine serves every
 * functional interface without allocating an adapter for each call.
 */
@FunctionalInterface
interface BodyInvoker<F, R extends @Nullable Object, X extends Throwable> {
  BodyInvoker<Runnable, @Nullable Void, RuntimeException> RUNNABLE =
      body -> {
        body.run();
        return null;
      };

  R call(F body) throws X;
}
