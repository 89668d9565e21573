package dev.ambit.benchmarks.agent;

import dev.ambit.testing.Jvm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the manual's table of hand-offs. */
public final class Table {
  private Table() {}

  public static void main(String[] args) {
    List<Map<String, String>> columns =
        Arrays.stream(Contender.values())
            .map(contender -> results(contender, contender.options()))
            .toList();
    System.out.println(
        row("Hand-off", Arrays.stream(Contender.values()).map(contender -> contender.title)));
    System.out.println(row("---", columns.stream().map(column -> "---")));
    columns
        .get(0)
        .keySet()
        .forEach(
            check ->
                System.out.println(
                    row(check, columns.stream().map(column -> column.getOrDefault(check, "no")))));
    System.out.println(
        row(
            "**Right, of " + columns.get(0).size() + "**",
            columns.stream()
                .map(column -> "**" + Collections.frequency(column.values(), "yes") + "**")));
  }

  /** Runs the checks in a JVM with {@code options}. Returns "yes" or "no" for each. */
  public static Map<String, String> results(Contender contender, List<String> options) {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            HandOffs.class.getName(),
            contender.name()));
    Map<String, String> results = new LinkedHashMap<>();
    Jvm.run(arguments)
        .output()
        .lines()
        .map(line -> line.split(" ", 2))
        .filter(words -> words[0].matches("yes|no"))
        .forEach(words -> results.put(words[1], words[0]));
    return results;
  }

  private static String row(String heading, Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| " + heading + " | ", " |"));
  }
}
