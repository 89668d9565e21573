package dev.ambit.scope;

import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An executor service whose tasks keep their submitter's scopes open. */
final class HoldingService extends AbstractExecutorService {
  private final Scopes scopes;
  private final ExecutorService delegate;

  HoldingService(Scopes scopes, ExecutorService delegate) {
    this.scopes = scopes;
    this.delegate = delegate;
  }

  @Override
  public void execute(Runnable task) {
    HeldTask held = new HeldTask(scopes, task);
    if (task instanceof Submitted<?> future) {
      future.abandoner = held.abandoner();
    }
    held.submitTo(delegate);
  }

  @Override
  protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return new Submitted<>(task);
  }

  @Override
  protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return new Submitted<>(Executors.callable(task, result));
  }

  @Override
  public void shutdown() {
    delegate.shutdown();
  }

  @Override
  public List<Runnable> shutdownNow() {
    List<Runnable> waiting = new ArrayList<>(delegate.shutdownNow());
    waiting.replaceAll(HoldingService::abandoned);
    return waiting;
  }

  private static Runnable abandoned(Runnable task) {
    if (task instanceof HeldTask held) {
      held.abandon();
      return abandoned(held.task);
    }
    return task;
  }

  @Override
  public boolean isShutdown() {
    return delegate.isShutdown();
  }

  @Override
  public boolean isTerminated() {
    return delegate.isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return delegate.awaitTermination(timeout, unit);
  }

  /** Overrides {@code ExecutorService.close()} from Java 19 on, as a wrapped executor does. */
  @SuppressWarnings("EffectivelyPrivate")
  public void close() throws Exception {
    ((AutoCloseable) delegate).close();
  }

  /** Releases the hold as soon as it is cancelled, though it may stay in the queue for long. */
  private static final class Submitted<T extends @Nullable Object> extends FutureTask<T> {
    volatile Cleaner.@Nullable Cleanable abandoner;

    Submitted(Callable<T> task) {
      super(task);
    }

    @Override
    protected void done() {
      Cleaner.Cleanable pending = abandoner;
      abandoner = null;
      if (pending != null) {
        pending.clean();
      }
    }
  }
}
