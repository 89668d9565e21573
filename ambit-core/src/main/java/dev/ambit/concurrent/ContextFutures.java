package dev.ambit.concurrent;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Futures whose every stage runs in the context of whoever added it, never of whoever completed the
 * future.
 *
 * <pre>{@code
 * ContextFutures.wrap(http.sendAsync(request, ofString()))
 *     .thenAccept(response -> save(TENANT.get(), response));
 * }</pre>
 *
 * <p>The futures that their stages return capture too. Those from the static methods of {@link
 * CompletableFuture}, such as {@code allOf}, do not: wrap them.
 */
public final class ContextFutures {
  private ContextFutures() {}

  /**
   * Returns a future that completes as {@code stage} does. Cancelling it cancels the stage, where
   * that is possible; completing it leaves the stage alone. Wrapping twice is wrapping once.
   */
  public static <T extends @Nullable Object> CompletableFuture<T> wrap(CompletionStage<T> stage) {
    requireNonNull(stage, "stage");
    if (stage instanceof ContextFuture<T> wrapped) {
      return wrapped.toCompletableFuture();
    }
    return new Follower<T>(stage).following(stage);
  }

  /** Like {@link CompletableFuture#supplyAsync(Supplier)}, in the caller's context. */
  public static <T extends @Nullable Object> CompletableFuture<T> supplyAsync(
      Supplier<T> supplier) {
    return new ContextFuture<T>().completeAsync(supplier);
  }

  /** Like {@link #supplyAsync(Supplier)}, on an executor, which need not be wrapped. */
  public static <T extends @Nullable Object> CompletableFuture<T> supplyAsync(
      Supplier<T> supplier, Executor executor) {
    return new ContextFuture<T>().completeAsync(supplier, executor);
  }

  /** Like {@link CompletableFuture#runAsync(Runnable)}, in the caller's context. */
  public static CompletableFuture<@Nullable Void> runAsync(Runnable task) {
    return ContextFutures.<@Nullable Void>supplyAsync(returningNull(task));
  }

  /** Like {@link #runAsync(Runnable)}, on an executor, which need not be wrapped. */
  public static CompletableFuture<@Nullable Void> runAsync(Runnable task, Executor executor) {
    return ContextFutures.<@Nullable Void>supplyAsync(returningNull(task), executor);
  }

  private static Supplier<@Nullable Void> returningNull(Runnable task) {
    requireNonNull(task, "task");
    return () -> {
      task.run();
      return null;
    };
  }

  /** Passes cancellation back to the stage that it follows. */
  private static final class Follower<T extends @Nullable Object> extends ContextFuture<T> {
    private final CompletionStage<T> source;

    Follower(CompletionStage<T> source) {
      this.source = source;
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      if (isDone()) {
        return isCancelled();
      }
      boolean cancelled = super.cancel(mayInterruptIfRunning);
      if (cancelled && source instanceof Future<?> future) {
        try {
          future.cancel(mayInterruptIfRunning);
        } catch (UnsupportedOperationException minimal) {
          // A minimal stage cannot be cancelled; this future still is.
        }
      }
      return cancelled;
    }
  }
}
