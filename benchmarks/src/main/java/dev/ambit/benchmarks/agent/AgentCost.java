package dev.ambit.benchmarks.agent;

import dev.ambit.testing.Jvm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** Start-up time and throughput under each agent, in JVMs that take turns. */
public final class AgentCost {
  private static final int ROUNDS = 5;

  private AgentCost() {}

  public static void main(String[] args) {
    Map<String, List<Double>> figures = new TreeMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Contender contender : Contender.values()) {
        String name = contender == Contender.WRAPPERS ? "no agent" : contender.title;
        long began = System.nanoTime();
        run(contender, "start");
        figures
            .computeIfAbsent("ms to start and run a task, " + name, key -> new ArrayList<>())
            .add((System.nanoTime() - began) / 1e6);
        for (String variables :
            contender == Contender.WRAPPERS
                ? List.of("0")
                : contender == Contender.AGENT ? List.of("0", "8") : List.of("8")) {
          run(contender, variables)
              .lines()
              .filter(line -> line.contains("="))
              .map(line -> line.split("=", 2))
              .forEach(
                  pair ->
                      figures
                          .computeIfAbsent(
                              "ns for " + pair[0] + ", " + variables + " variables, " + name,
                              key -> new ArrayList<>())
                          .add(Double.valueOf(pair[1])));
        }
      }
    }
    figures.forEach(
        (what, values) -> {
          Collections.sort(values);
          System.out.printf(
              "%6.0f (%.0f to %.0f) %s%n",
              values.get(ROUNDS / 2), values.get(0), values.get(ROUNDS - 1), what);
        });
  }

  private static String run(Contender contender, String work) {
    List<String> arguments = new ArrayList<>(contender.options());
    if (!work.equals("start")) {
      arguments.addAll(List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"));
    }
    arguments.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Work.class.getName(),
            contender.name(),
            work));
    Jvm.Exit exit = Jvm.run(arguments);
    if (exit.code() != 0) {
      throw new IllegalStateException(exit.output());
    }
    return exit.output();
  }

  /**
   * Hands batches of trivial tasks to a pool of one thread, which is the worst case for an agent.
   */
  @SuppressWarnings("FutureReturnValueIgnored")
  public static final class Work {
    private static final int BATCH = 1000;

    private Work() {}

    public static void main(String[] args) throws Exception {
      ExecutorService pool = Executors.newFixedThreadPool(1);
      if (args[1].equals("start")) {
        CompletableFuture.runAsync(Thread::currentThread, pool).get();
        System.exit(0);
      }
      Variable first = Variable.of(Contender.valueOf(args[0]));
      int count = Integer.parseInt(args[1]);
      for (int i = 0; i < count; i++) {
        (i == 0 ? first : Variable.of(Contender.valueOf(args[0]))).bind("value");
      }
      Supplier<Boolean> read = () -> first.get() != null;
      measure("a pool task", () -> pool.submit(read::get), count > 0);
      measure(
          "a future with a stage",
          () -> CompletableFuture.supplyAsync(read, pool).thenApply(seen -> seen),
          count > 0);
      System.exit(0);
    }

    private static void measure(String what, Supplier<Future<Boolean>> task, boolean expected)
        throws Exception {
      double nanos = 0;
      for (int phase = 0; phase < 2; phase++) { // the first warms up
        long began = System.nanoTime();
        long tasks = 0;
        for (; System.nanoTime() - began < 1_000_000_000; tasks += BATCH) {
          Future<Boolean> last = task.get();
          for (int i = 1; i < BATCH; i++) {
            last = task.get();
          }
          if (last.get() != expected) {
            throw new IllegalStateException("The context did not arrive");
          }
        }
        nanos = (double) (System.nanoTime() - began) / tasks;
      }
      System.out.println(what + "=" + nanos);
    }
  }
}
