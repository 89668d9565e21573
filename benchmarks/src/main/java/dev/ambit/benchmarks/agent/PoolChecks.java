package dev.ambit.benchmarks.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The checks on thread pools: that context arrives, and that the pool behaves as before. */
@SuppressWarnings("FutureReturnValueIgnored")
final class PoolChecks {
  private PoolChecks() {}

  private record Ranked(int rank, Trial trial) implements Runnable, Comparable<Ranked> {
    @Override
    public void run() {
      trial.look();
    }

    @Override
    public int compareTo(Ranked other) {
      return Integer.compare(rank, other.rank);
    }
  }

  private static ExecutorService pool(Trial t) {
    return t.pool(Trial.single(new LinkedBlockingQueue<>()));
  }

  static void addTo(Map<String, HandOffs.Check> checks) {
    checks.put("`execute`", HandOffs.seesA(t -> pool(t).execute(t::look)));
    checks.put("`submit`", HandOffs.seesA(t -> pool(t).submit(t::look)));
    checks.put(
        "`invokeAll`",
        HandOffs.seesA(t -> pool(t).invokeAll(List.of(Executors.callable(t::look)))));
    checks.put(
        "`invokeAny`",
        HandOffs.seesA(t -> pool(t).invokeAny(List.of(Executors.callable(t::look)))));
    checks.put(
        "A completion service",
        HandOffs.seesA(t -> new ExecutorCompletionService<String>(pool(t)).submit(t::look, "")));
    checks.put(
        "`schedule`",
        t -> {
          ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(1);
          pool.prestartAllCoreThreads();
          t.as("A", () -> t.scheduler(pool).schedule(t::look, 1, MILLISECONDS));
          return t.saw("A");
        });
    checks.put(
        "A periodic task keeps no request",
        t -> {
          t.as(
              "A",
              () ->
                  t.detached(Executors.newScheduledThreadPool(1))
                      .scheduleAtFixedRate(t::look, 0, 100, MILLISECONDS));
          return t.saw("-", "-");
        });
    checks.put(
        "A worker made by A serves A, B, then nobody",
        t -> inTurn(t, t.pool(Executors.newFixedThreadPool(1)), t::look) && t.saw("A", "B", "-"));
    checks.put(
        "One task object queued by A, B and nobody",
        t -> {
          CountDownLatch release = new CountDownLatch(1);
          inTurn(t, t.pool(Trial.blocked(new LinkedBlockingQueue<>(), release)), new Ranked(0, t));
          release.countDown();
          return t.saw("A", "B", "-");
        });
    checks.put(
        "Comparable tasks on a priority queue", t -> ranked(t, new PriorityBlockingQueue<>()));
    checks.put(
        "A comparator that casts to the task's class",
        t ->
            ranked(
                t,
                new PriorityBlockingQueue<>(
                    3, Comparator.comparing(task -> ((Ranked) task).rank))));
    checks.put(
        "The queue holds the caller's task",
        t -> queued(t, (raw, pool, task) -> raw.getQueue().peek() == task));
    checks.put("`remove(task)`", t -> queued(t, (raw, pool, task) -> raw.remove(task)));
    checks.put(
        "`shutdownNow` returns the caller's task",
        t -> queued(t, (raw, pool, task) -> pool.shutdownNow().get(0) == task));
    checks.put(
        "The rejection handler gets the caller's task",
        t ->
            queued(
                t,
                (raw, pool, task) -> {
                  List<Runnable> rejected = new ArrayList<>();
                  raw.setRejectedExecutionHandler((given, executor) -> rejected.add(given));
                  pool.execute(task);
                  return rejected.get(0) == task;
                }));
    checks.put(
        "`beforeExecute` and `afterExecute` see the task and its context", PoolChecks::hooks);
  }

  private static boolean inTurn(Trial t, ExecutorService pool, Runnable task) throws Exception {
    t.as("A", () -> pool.execute(task));
    t.as("B", () -> pool.execute(task));
    pool.execute(task);
    return true;
  }

  private static boolean ranked(Trial t, BlockingQueue<Runnable> queue) throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    ExecutorService pool = t.pool(Trial.blocked(queue, release));
    for (int rank : List.of(3, 1, 2)) {
      t.as("r" + rank, () -> pool.execute(new Ranked(rank, t)));
    }
    release.countDown();
    return t.saw("r1", "r2", "r3");
  }

  private interface Inspection {
    boolean holds(ThreadPoolExecutor raw, ExecutorService pool, Runnable task);
  }

  /** Fills a queue of one with a lambda, and inspects it. */
  private static boolean queued(Trial t, Inspection inspection) throws Exception {
    ThreadPoolExecutor raw = Trial.blocked(new ArrayBlockingQueue<>(1), new CountDownLatch(1));
    ExecutorService pool = t.pool(raw);
    Runnable task = t::look;
    boolean[] holds = new boolean[1];
    t.as(
        "A",
        () -> {
          pool.execute(task);
          holds[0] = inspection.holds(raw, pool, task);
        });
    return holds[0];
  }

  private static boolean hooks(Trial t) throws Exception {
    Runnable task = t::look;
    AtomicBoolean same = new AtomicBoolean(true);
    ThreadPoolExecutor raw =
        new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>()) {
          @Override
          protected void beforeExecute(Thread worker, Runnable given) {
            same.compareAndSet(true, given == task);
            t.look();
          }

          @Override
          protected void afterExecute(Runnable given, @Nullable Throwable failure) {
            beforeExecute(Thread.currentThread(), given);
          }
        };
    raw.prestartAllCoreThreads();
    t.as("A", () -> t.pool(raw).execute(task));
    return t.saw("A", "A", "A") && same.get();
  }
}
