package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.hold.internal.HeldContext;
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
   * Returns a task in which only the method has {@code held}'s context. The stages of a plain
   * future that follows this one may be another request's, and run as they would without Ambit.
   */
  Runnable confined(HeldContext held, Arrival arrival) {
    Context captured = held.context();
    return () -> {
      if (!result.isDone()) {
        Completion.runFor(
            captured,
            outcomeOf(() -> requireNonNull(arrival.contextFor(captured)).call(method::call)));
      }
    };
  }

  /**
   * @param before what the thread has now. The stages of a plain future that follows this one, as
   *     allOf does, run in it, and so do not see what the method sets
   */
  void runFrom(Context before) {
    if (result.isDone()) {
      return; // it was cancelled, or timed out, in the queue
    }
    Runnable complete = outcomeOf(method);
    if (Captures.isUnchanged(before)) {
      complete.run();
    } else {
      before.run(complete);
    }
  }

  /** Runs {@code body}, and returns what completes the future with its value or its failure. */
  private Runnable outcomeOf(Callable<?> body) {
    try {
      Object value = body.call();
      return () -> result.complete(value);
    } catch (Throwable failure) {
      return () ->
          result.completeExceptionally(
              failure instanceof CompletionException ? failure : new CompletionException(failure));
    }
  }
}
