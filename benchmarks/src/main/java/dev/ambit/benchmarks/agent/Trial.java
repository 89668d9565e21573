package dev.ambit.benchmarks.agent;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ambit.Context;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.concurrent.ContextFutures;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;

/** One check's tools. With wrappers they wrap, as a user would; with an agent they do nothing. */
final class Trial {
  private final Variable variable;
  private final boolean wraps;
  private final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

  Trial(Variable variable, boolean wraps) {
    this.variable = variable;
    this.wraps = wraps;
  }

  /** Part of a check. */
  interface Step {
    void run() throws Exception;
  }

  void as(String request, Step step) throws Exception {
    try (AutoCloseable bound = variable.bind(request)) {
      step.run();
    }
  }

  String value() {
    return Objects.toString(variable.get(), "-");
  }

  /** Notes the value that the calling thread sees. */
  void look() {
    seen.add(value());
  }

  /** Tells whether the next values seen are these. A dash stands for none. */
  boolean saw(String... expected) throws InterruptedException {
    for (String value : expected) {
      if (!value.equals(seen.poll(10, SECONDS))) {
        return false;
      }
    }
    return true;
  }

  ExecutorService pool(ExecutorService pool) {
    return wraps ? ContextExecutors.wrap(pool) : pool;
  }

  ScheduledExecutorService scheduler(ScheduledExecutorService pool) {
    return wraps ? ContextExecutors.wrap(pool) : pool;
  }

  <T> CompletableFuture<T> future(CompletableFuture<T> future) {
    return wraps ? ContextFutures.wrap(future) : future;
  }

  Runnable task(Runnable task) {
    return wraps ? Context.capture().wrap(task) : task;
  }

  ScheduledExecutorService detached(ScheduledExecutorService pool) {
    return wraps ? ContextExecutors.detached(pool) : pool;
  }

  /** Returns a pool of one worker, which was started with no context. */
  static ThreadPoolExecutor single(BlockingQueue<Runnable> queue) {
    ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, queue);
    pool.prestartAllCoreThreads();
    return pool;
  }

  /** Returns a pool of one worker, which is busy until {@code release} opens. */
  static ThreadPoolExecutor blocked(BlockingQueue<Runnable> queue, CountDownLatch release) {
    ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, queue);
    pool.execute(new FutureTask<>(() -> release.await(1, MINUTES)));
    return pool;
  }
}
