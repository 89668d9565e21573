package dev.ambit.toolbar.internal.routes;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The finished recordings of one route, summed up.
 *
 * @param queries the most that one of them ran
 * @param warnings how many of them failed or have a mark
 * @param ids in order of arrival
 */
public record RouteTotals(
    String route, long median, long worst, long queries, long warnings, List<String> ids) {
  /** Returns the slowest route first. */
  static List<RouteTotals> of(List<Reports.Row> rows) {
    return rows.stream()
        .filter(row -> row.recording().end().isPresent())
        .collect(Collectors.groupingBy(row -> row.recording().route()))
        .entrySet()
        .stream()
        .map(route -> of(route.getKey(), route.getValue()))
        .sorted(Comparator.comparingLong(RouteTotals::worst).reversed())
        .toList();
  }

  private static RouteTotals of(String route, List<Reports.Row> rows) {
    long[] times = rows.stream().mapToLong(row -> row.recording().elapsed()).sorted().toArray();
    return new RouteTotals(
        route,
        (times[(times.length - 1) / 2] + times[times.length / 2]) / 2,
        times[times.length - 1],
        rows.stream().mapToLong(Reports.Row::queries).max().orElse(0),
        rows.stream().filter(row -> row.recording().failed() || !row.marks().isEmpty()).count(),
        rows.stream().map(row -> row.recording().id()).toList());
  }

  Map<String, Object> asMap() {
    return Map.of(
        "route",
        route,
        "count",
        ids.size(),
        "medianMs",
        median / 1e6,
        "worstMs",
        worst / 1e6,
        "queries",
        queries,
        "warnings",
        warnings,
        "ids",
        ids);
  }
}
