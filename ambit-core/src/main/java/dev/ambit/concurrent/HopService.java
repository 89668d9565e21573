package dev.ambit.concurrent;

import dev.ambit.Context;
import dev.ambit.Frame;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** The {@link ExecutorService} methods of a {@link HopExecutor}. */
class HopService<E extends ExecutorService> extends HopExecutor<E> implements ExecutorService {
  HopService(E delegate, Propagation propagation) {
    super(delegate, propagation);
  }

  @Override
  public final Future<?> submit(Runnable task) {
    try (Frame frame = propagation.submitting()) {
      return delegate.submit(hop(task));
    }
  }

  @Override
  public final <T extends @Nullable Object> Future<T> submit(Runnable task, T result) {
    try (Frame frame = propagation.submitting()) {
      return delegate.submit(hop(task), result);
    }
  }

  @Override
  public final <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
    try (Frame frame = propagation.submitting()) {
      return delegate.submit(hop(task));
    }
  }

  @Override
  public final <T extends @Nullable Object> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks) throws InterruptedException {
    try (Frame frame = propagation.submitting()) {
      return delegate.invokeAll(hopAll(tasks));
    }
  }

  @Override
  public final <T extends @Nullable Object> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    try (Frame frame = propagation.submitting()) {
      return delegate.invokeAll(hopAll(tasks), timeout, unit);
    }
  }

  @Override
  public final <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    try (Frame frame = propagation.submitting()) {
      return delegate.invokeAny(hopAll(tasks));
    }
  }

  @Override
  public final <T extends @Nullable Object> T invokeAny(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    try (Frame frame = propagation.submitting()) {
      return delegate.invokeAny(hopAll(tasks), timeout, unit);
    }
  }

  @Override
  public final void shutdown() {
    delegate.shutdown();
  }

  @Override
  public final List<Runnable> shutdownNow() {
    List<Runnable> waiting = new ArrayList<>(delegate.shutdownNow());
    waiting.replaceAll(Hop::unwrap);
    return waiting;
  }

  @Override
  public final boolean isShutdown() {
    return delegate.isShutdown();
  }

  @Override
  public final boolean isTerminated() {
    return delegate.isTerminated();
  }

  @Override
  public final boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return delegate.awaitTermination(timeout, unit);
  }

  /**
   * Overrides {@code ExecutorService.close()} from Java 19 on. The inherited one would wait for
   * ever on the common pool, which never terminates.
   */
  public final void close() throws Exception {
    ((AutoCloseable) delegate).close();
  }

  private <T extends @Nullable Object> List<Callable<T>> hopAll(
      Collection<? extends Callable<T>> tasks) {
    Context context = propagation.context();
    List<Callable<T>> hops = new ArrayList<>(tasks.size());
    for (Callable<T> task : tasks) {
      hops.add(context.wrap(task));
    }
    return hops;
  }
}
