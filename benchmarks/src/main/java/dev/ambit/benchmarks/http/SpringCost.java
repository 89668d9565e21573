package dev.ambit.benchmarks.http;

import dev.ambit.benchmarks.agent.Contender;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What the starter, the agent and the toolbar cost a Spring Boot application with Security. Takes
 * the number of rounds, and the set-ups to try.
 */
public final class SpringCost {
  private static final String APPLICATION = "dev.ambit.benchmarks.spring.Measured";
  private static final String OFF = "-Dambit.enabled=false";

  private static final int PAIRS = 3;

  /**
   * @param kept the share of bare throughput
   * @param kilobytes the extra allocation for each request
   */
  private record Cost(double kept, double kilobytes) {}

  private enum SetUp {
    GLUE(List.of("letter", "async")),
    STARTER(List.of("letter", "async")),
    NO_REQUEST(List.of("async")),
    AGENT(List.of("letter", "async")),
    TOOLBAR(List.of("letter", "async", "queries")),
    AUDIT(List.of("async")),
    PEER(List.of("letter", "async"));

    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> paths;

    SetUp(List<String> paths) {
      this.paths = paths;
    }

    List<String> options() {
      return switch (this) {
        case GLUE -> List.of(OFF, "-Dglue=true");
        case STARTER -> List.of();
        case NO_REQUEST -> List.of("-Dambit.bridges.request=false");
        case AGENT -> Contender.AGENT.options();
        case AUDIT ->
            Contender.AGENT.options().stream()
                .map(option -> option.startsWith("-javaagent") ? option + "=audit" : option)
                .toList();
        case TOOLBAR -> List.of("-Dambit.toolbar.enabled=true");
        case PEER -> List.of(OFF, "-Dpeer=true");
      };
    }
  }

  private SpringCost() {}

  public static void main(String[] args) throws IOException {
    int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 20;
    List<SetUp> setUps =
        args.length > 1
            ? Arrays.stream(args).skip(1).map(SetUp::valueOf).toList()
            : List.of(SetUp.values());
    Map<String, List<Cost>> costs = new LinkedHashMap<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      try (ServerProcess without = new ServerProcess(List.of(OFF), APPLICATION, Map.of())) {
        for (SetUp setUp : setUps) {
          try (ServerProcess with = new ServerProcess(setUp.options(), APPLICATION, Map.of())) {
            for (String path : setUp.paths) {
              String name = setUp + " on /" + path;
              costs
                  .computeIfAbsent(name, first -> new ArrayList<>())
                  .add(compare(name, with, without, path, rounds));
            }
          }
        }
      }
    }
    System.out.println("The medians of " + PAIRS + " pairs of JVMs:");
    costs.forEach(
        (name, pairs) ->
            System.out.printf(
                "%s: %.0f%%, %.1f KB more%n",
                name, median(pairs, Cost::kept), median(pairs, Cost::kilobytes)));
  }

  private static Cost compare(
      String name, ServerProcess with, ServerProcess without, String path, int rounds)
      throws IOException {
    warmUp(with, path);
    warmUp(without, path);
    Comparison comparison = new Comparison();
    comparison.add(with, without, path, rounds);
    comparison.print(name);
    return new Cost(comparison.median(), (bytesEach(with, path) - bytesEach(without, path)) / 1024);
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> figure) {
    return costs.stream().mapToDouble(figure).sorted().toArray()[costs.size() / 2];
  }

  /**
   * On two busy cores the compiler takes most of a minute, so this waits until it has come to rest.
   */
  private static void warmUp(ServerProcess server, String path) throws IOException {
    for (int seconds = 0; seconds < 180; seconds += 4) {
      long before = Long.parseLong(server.get("compiled"));
      server.load(path, 4);
      if (Long.parseLong(server.get("compiled")) - before < 120) {
        return;
      }
    }
    throw new IllegalStateException(
        "The compiler did not come to rest. Run this on an idle machine.");
  }

  private static double bytesEach(ServerProcess server, String path) throws IOException {
    long before = Long.parseLong(server.get("allocated"));
    long requests = server.load(path, 1).requests();
    return (double) (Long.parseLong(server.get("allocated")) - before) / requests;
  }
}
