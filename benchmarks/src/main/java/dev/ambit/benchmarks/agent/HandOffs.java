package dev.ambit.benchmarks.agent;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ambit.testing.Threads;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** Runs every check with one contender, and prints a line for each. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class HandOffs {
  private HandOffs() {}

  interface Check {
    boolean passes(Trial trial) throws Exception;
  }

  public static void main(String[] args) {
    Contender contender = Contender.valueOf(args[0]);
    Variable variable = Variable.of(contender);
    Map<String, Check> checks = new LinkedHashMap<>();
    PoolChecks.addTo(checks);
    stages(checks);
    others(checks);
    checks.forEach(
        (name, check) -> {
          boolean passed;
          try {
            passed = check.passes(new Trial(variable, contender == Contender.WRAPPERS));
          } catch (Exception failure) {
            passed = false;
          }
          System.out.println((passed ? "yes " : "no ") + name);
        });
    System.exit(0);
  }

  /** A check that passes if work handed off by request A sees A. */
  static Check seesA(HandOff handOff) {
    return t -> {
      t.as("A", () -> handOff.start(t));
      return t.saw("A");
    };
  }

  interface HandOff {
    void start(Trial trial) throws Exception;
  }

  private static void stages(Map<String, Check> checks) {
    checks.put(
        "`CompletableFuture.runAsync`", seesA(t -> CompletableFuture.runAsync(t.task(t::look))));
    checks.put(
        "A stage that A adds and B completes",
        t -> completedByB(t, future -> t.as("A", () -> future.thenRun(t::look))) && t.saw("A"));
    checks.put(
        "An async stage that A adds and B completes",
        t ->
            completedByB(
                    t,
                    future ->
                        t.as(
                            "A",
                            () ->
                                future.thenRunAsync(
                                    t::look, Trial.single(new LinkedBlockingQueue<>()))))
                && t.saw("A"));
    checks.put(
        "A stage added with no context sees none",
        t -> completedByB(t, future -> future.thenRun(t::look)) && t.saw("-"));
    checks.put(
        "A stage after `orTimeout`",
        seesA(
            t ->
                t.future(new CompletableFuture<>())
                    .orTimeout(50, MILLISECONDS)
                    .whenComplete((value, failure) -> t.look())));
    checks.put(
        "`delayedExecutor`",
        seesA(t -> CompletableFuture.delayedExecutor(5, MILLISECONDS).execute(t.task(t::look))));
  }

  private interface Staging {
    void add(CompletableFuture<String> future) throws Exception;
  }

  private static boolean completedByB(Trial t, Staging staging) throws Exception {
    CompletableFuture<String> future = new CompletableFuture<>();
    staging.add(t.future(future));
    String[] after = new String[1];
    t.as(
        "B",
        () -> {
          future.complete("");
          after[0] = t.value();
        });
    return after[0].equals("B");
  }

  private static void others(Map<String, Check> checks) {
    checks.put(
        "`ForkJoinPool.execute`, then nobody's task",
        t -> {
          ExecutorService pool = t.pool(new ForkJoinPool(1));
          t.as("A", () -> pool.execute(t::look));
          boolean first = t.saw("A");
          pool.execute(t::look);
          return first && t.saw("-");
        });
    checks.put("`ForkJoinTask.fork`", seesA(t -> ForkJoinTask.adapt(t.task(t::look)).fork()));
    checks.put(
        "A parallel stream",
        t -> {
          CyclicBarrier twoThreads = new CyclicBarrier(2);
          t.as(
              "A",
              () -> {
                Runnable look = t.task(t::look);
                Stream.of(1, 2)
                    .parallel()
                    .forEach(
                        element -> {
                          new FutureTask<>(() -> twoThreads.await(5, SECONDS)).run();
                          look.run();
                        });
              });
          return t.saw("A", "A");
        });
    checks.put(
        "A one-shot `Timer` task",
        t -> {
          Timer timer = new Timer();
          t.as("A", () -> timer.schedule(timerTask(t.task(t::look)), 1));
          return t.saw("A");
        });
    checks.put(
        "A `Timer` made by A runs nobody's task with none",
        t -> {
          Timer[] timer = new Timer[1];
          t.as("A", () -> timer[0] = new Timer());
          timer[0].schedule(timerTask(t::look), 1);
          return t.saw("-");
        });
    checks.put("A thread", seesA(t -> new Thread(t.task(t::look)).start()));
    checks.put(
        "A subclass of `Thread`",
        seesA(
            t -> {
              Runnable look = t.task(t::look);
              new Thread() {
                @Override
                public void run() {
                  look.run();
                }
              }.start();
            }));
    if (Runtime.version().feature() >= 21) {
      checks.put(
          "A virtual thread",
          seesA(
              t ->
                  Thread.class
                      .getMethod("startVirtualThread", Runnable.class)
                      .invoke(null, t.task(t::look))));
      checks.put(
          "A thread-per-task executor",
          seesA(t -> t.pool(Threads.virtualThreadPerTask()).submit(t::look)));
    }
  }

  private static TimerTask timerTask(Runnable body) {
    return new TimerTask() {
      @Override
      public void run() {
        body.run();
      }
    };
  }
}
