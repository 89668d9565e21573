package dev.ambit.concurrent;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A capturing stage that its holder can neither complete nor wait on. */
final class MinimalStage<T extends @Nullable Object> extends ContextFuture<T> {
  @Override
  public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
    return new MinimalStage<>();
  }

  @Override
  public CompletableFuture<T> toCompletableFuture() {
    return new ContextFuture<T>().following(this);
  }

  @Override
  public T get() {
    throw unsupported();
  }

  @Override
  public T get(long timeout, TimeUnit unit) {
    throw unsupported();
  }

  @Override
  public T getNow(T valueIfAbsent) {
    throw unsupported();
  }

  @Override
  public T join() {
    throw unsupported();
  }

  @Override
  public boolean complete(T value) {
    throw unsupported();
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    throw unsupported();
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    throw unsupported();
  }

  @Override
  public void obtrudeValue(T value) {
    throw unsupported();
  }

  @Override
  public void obtrudeException(Throwable failure) {
    throw unsupported();
  }

  @Override
  public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
    throw unsupported();
  }

  @Override
  public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
    throw unsupported();
  }

  @Override
  public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
    throw unsupported();
  }

  private static UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException(
        "A minimal stage has only the methods of CompletionStage. Call toCompletableFuture() first.");
  }
}
