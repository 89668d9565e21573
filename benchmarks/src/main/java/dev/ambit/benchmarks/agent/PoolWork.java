package dev.ambit.benchmarks.agent;

import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** The JVM that {@link AgentCost} times. Its tasks only read a variable: an agent's worst case. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class PoolWork {
  private static final int BATCH = 10_000;
  private static final ExecutorService POOL = Executors.newFixedThreadPool(1);

  private PoolWork() {}

  public static void main(String[] args) throws Exception {
    if (args[1].equals("start")) {
      CompletableFuture.runAsync(Thread::currentThread, POOL).get();
      System.exit(0);
    }
    Variable first = Variable.of(Contender.valueOf(args[0]));
    int count = Integer.parseInt(args[1]);
    for (int i = 0; i < count; i++) {
      (i == 0 ? first : Variable.of(Contender.valueOf(args[0]))).bind("value");
    }
    Supplier<Boolean> right = () -> (first.get() != null) == (count > 0);
    Supplier<Future<Boolean>> task = () -> POOL.submit(right::get);
    measure("a queued task", BATCH, () -> queued(task));
    measure(
        "a queued future with a stage",
        BATCH,
        () -> queued(() -> CompletableFuture.supplyAsync(right, POOL).thenApply(seen -> seen)));
    measure("a task that is waited for", 1, () -> task.get().get());
    System.exit(0);
  }

  /**
   * Queues a batch behind a latch, then lets it run. Were the worker to race the submitter, its
   * wake-ups would make the time vary twofold, with no agent at all.
   */
  private static boolean queued(Supplier<Future<Boolean>> task) throws Exception {
    CountDownLatch queued = new CountDownLatch(1);
    POOL.submit(
        () -> {
          queued.await();
          return true;
        });
    Future<Boolean> last = task.get();
    for (int i = 1; i < BATCH; i++) {
      last = task.get();
    }
    queued.countDown();
    return last.get();
  }

  /** Prints the median of five periods, after as many to warm up. */
  private static void measure(String what, int tasksEach, Callable<Boolean> work) throws Exception {
    double[] nanos = new double[5];
    for (int period = 0; period < 2 * nanos.length; period++) {
      long began = System.nanoTime();
      long tasks = 0;
      for (; System.nanoTime() - began < 200_000_000; tasks += tasksEach) {
        if (!work.call()) {
          throw new IllegalStateException("The context did not arrive");
        }
      }
      nanos[period % nanos.length] = (double) (System.nanoTime() - began) / tasks;
    }
    Arrays.sort(nanos);
    System.out.println(what + "=" + nanos[nanos.length / 2]);
  }
}
