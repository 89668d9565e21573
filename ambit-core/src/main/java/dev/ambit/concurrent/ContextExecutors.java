package dev.ambit.concurrent;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Executors that run each task in the context of whoever submitted it.
 *
 * <pre>{@code
 * ExecutorService pool = ContextExecutors.wrap(Executors.newFixedThreadPool(8));
 * }</pre>
 *
 * <p>Wrap once, where the executor is made; every method captures at each submission. A task never
 * sees a worker's leftovers, and its writes reach neither the submitter nor the next task. Each run
 * of a periodic task starts from the same capture. Wrapping twice is wrapping once.
 *
 * <p>The underlying executor's queue, hooks and rejection handler see a wrapper around each task.
 * {@code shutdownNow} takes the wrappers off.
 */
public final class ContextExecutors {
  private ContextExecutors() {}

  /** Returns an executor that captures at each submission. */
  public static Executor wrap(Executor executor) {
    return carrying(executor, Propagation.CURRENT);
  }

  /** Returns a service that captures at each submission. Its lifecycle is {@code executor}'s. */
  public static ExecutorService wrap(ExecutorService executor) {
    return (ExecutorService) carrying(executor, Propagation.CURRENT);
  }

  /** Returns a scheduler that captures when a task is submitted or scheduled. */
  public static ScheduledExecutorService wrap(ScheduledExecutorService executor) {
    return (ScheduledExecutorService) carrying(executor, Propagation.CURRENT);
  }

  /**
   * Returns an executor whose tasks run in {@link Context#empty()} and keep nothing of whoever
   * submitted them. It is for work that no request owns, such as a cache refresh that the first
   * request happens to start. It may be given a wrapped executor.
   */
  public static Executor detached(Executor executor) {
    return carrying(executor, Propagation.NOTHING);
  }

  /** Like {@link #detached(Executor)}, for a service. */
  public static ExecutorService detached(ExecutorService executor) {
    return (ExecutorService) carrying(executor, Propagation.NOTHING);
  }

  /** Like {@link #detached(Executor)}, for a scheduler. */
  public static ScheduledExecutorService detached(ScheduledExecutorService executor) {
    return (ScheduledExecutorService) carrying(executor, Propagation.NOTHING);
  }

  private static Executor carrying(Executor executor, Propagation propagation) {
    if (requireNonNull(executor, "executor") instanceof HopExecutor<?> wrapped) {
      return wrapped.propagation == propagation ? wrapped : carrying(wrapped.delegate, propagation);
    }
    if (executor instanceof ScheduledExecutorService scheduler) {
      return new HopScheduler(scheduler, propagation);
    }
    if (executor instanceof ExecutorService service) {
      return new HopService<>(service, propagation);
    }
    return new HopExecutor<>(executor, propagation);
  }
}
