package dev.ambit.benchmarks.agent;

import dev.ambit.testing.Jvm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
            PoolWork.class.getName(),
            contender.name(),
            work));
    Jvm.Exit exit = Jvm.run(arguments);
    if (exit.code() != 0) {
      throw new IllegalStateException(exit.output());
    }
    return exit.output();
  }
}
