package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.spi.internal.Captures;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** One call of an {@code @Async} method that returns a CompletableFuture. */
final class AsyncCall implements Runnable {
  final CompletableFuture<@Nullable Object> result = HandedFutures.<@Nullable Object>incomplete();
  final Method target;
  private final Callable<?> method;

  AsyncCall(Method target, Callable<?> method) {
    this.target = target;
    this.method = method;
  }

  @Override
  public void run() {
    runFrom(Captures.forRelay());
  }

  /**
   * @param before what the thread has now. The stages of a plain future that follows this one, as
   *     allOf does, run in it, and so do not see what the method sets
   */
  void runFrom(Context before) {
    if (result.isDone()) {
      return; // it was cancelled, or timed out, in the queue
    }
    Object value;
    try {
      value = method.call();
    } catch (Throwable failure) {
      before.run(
          () ->
              result.completeExceptionally(
                  failure instanceof CompletionException
                      ? failure
                      : new CompletionException(failure)));
      return;
    }
    if (Captures.isUnchanged(before)) {
      result.complete(value);
    } else {
      before.run(() -> result.complete(value));
    }
  }
}
