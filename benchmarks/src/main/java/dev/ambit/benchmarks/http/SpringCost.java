package dev.ambit.benchmarks.http;

import dev.ambit.benchmarks.agent.Contender;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the starter, the agent and the toolbar cost a Spring Boot application with Security. Takes
 * the seconds of warm-up for each endpoint, the rounds, and the set-ups to try.
 */
public final class SpringCost {
  private static final String APPLICATION = "dev.ambit.benchmarks.spring.Measured";
  private static final String OFF = "-Dambit.enabled=false";

  private enum SetUp {
    STARTER(List.of("letter", "async")),
    AGENT(List.of("letter", "async")),
    TOOLBAR(List.of("letter", "async", "queries")),
    PEER(List.of("letter", "async"));

    @SuppressWarnings("ImmutableEnumChecker")
    final List<String> paths;

    SetUp(List<String> paths) {
      this.paths = paths;
    }

    List<String> options() {
      return switch (this) {
        case STARTER -> List.of();
        case AGENT -> Contender.AGENT.options();
        case TOOLBAR -> List.of("-Dambit.toolbar.enabled=true");
        case PEER -> List.of(OFF, "-Dpeer=true");
      };
    }
  }

  private SpringCost() {}

  public static void main(String[] args) throws IOException {
    int warmUp = args.length > 0 ? Integer.parseInt(args[0]) : 40;
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 15;
    Set<String> warm = new HashSet<>();
    try (ServerProcess without = new ServerProcess(List.of(OFF), APPLICATION, Map.of())) {
      for (SetUp setUp :
          args.length > 2
              ? Arrays.stream(args).skip(2).map(SetUp::valueOf).toList()
              : List.of(SetUp.values())) {
        try (ServerProcess with = new ServerProcess(setUp.options(), APPLICATION, Map.of())) {
          for (String path : setUp.paths) {
            with.load(path, warmUp);
            without.load(path, warm.add(path) ? warmUp : 1);
            Comparison comparison = new Comparison();
            comparison.add(with, without, path, rounds);
            comparison.print(setUp + " on /" + path);
            System.out.printf(
                "  %.1f KB more for each request%n",
                (bytesEach(with, path) - bytesEach(without, path)) / 1024);
          }
        }
      }
    }
  }

  private static double bytesEach(ServerProcess server, String path) throws IOException {
    long before = Long.parseLong(server.get("allocated"));
    long requests = server.load(path, 1).requests();
    return (double) (Long.parseLong(server.get("allocated")) - before) / requests;
  }
}
