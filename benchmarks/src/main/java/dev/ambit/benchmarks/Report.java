package dev.ambit.benchmarks;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.Statistics;

/**
 * Sets one run's results out as Markdown. A benchmark class is a library, and methods of one name
 * in one package do the same work, so each such name gets a table with a row for each library.
 */
final class Report {
  private Report() {}

  private record Figure(
      String work, String library, String setting, double nanos, double spread, double bytes) {
    static Figure of(RunResult run) {
      BenchmarkParams params = run.getParams();
      List<String> name = List.of(params.getBenchmark().split("[.]", -1));
      int last = name.size() - 1;
      Statistics time = run.getPrimaryResult().getStatistics();
      Result<?> allocated = run.getSecondaryResults().get("gc.alloc.rate.norm");
      return new Figure(
          name.get(last - 2) + ": " + name.get(last),
          name.get(last - 1).replace("Benchmark", ""),
          params.getParamsKeys().stream()
              .map(key -> key + "=" + params.getParam(key))
              .collect(Collectors.joining(" ")),
          time.getPercentile(50),
          (time.getPercentile(75) - time.getPercentile(25)) / 2,
          allocated == null ? Double.NaN : allocated.getScore());
    }
  }

  static String of(Collection<RunResult> runs) {
    StringBuilder text =
        new StringBuilder(
            "\nMedian ns ± half the interquartile range, bytes allocated, and time relative to Ambit's.\n");
    runs.stream()
        .map(Figure::of)
        .collect(Collectors.groupingBy(Figure::work, TreeMap::new, Collectors.toList()))
        .forEach((work, figures) -> text.append('\n').append(table(work, figures)));
    return text.toString();
  }

  private static String table(String work, List<Figure> figures) {
    List<String> settings = figures.stream().map(Figure::setting).distinct().toList();
    StringBuilder text =
        new StringBuilder(row(work, settings.stream()))
            .append(row("---", settings.stream().map(setting -> "---")));
    for (String library : figures.stream().map(Figure::library).distinct().toList()) {
      text.append(row(library, settings.stream().map(setting -> cell(figures, library, setting))));
    }
    return text.toString();
  }

  private static String row(String heading, Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| " + heading + " | ", " |\n"));
  }

  private static String cell(List<Figure> figures, String library, String setting) {
    Optional<Figure> ambit =
        library.equals("Ambit") ? Optional.empty() : find(figures, "Ambit", setting);
    return find(figures, library, setting)
        .map(
            figure ->
                String.format(
                        Locale.ROOT,
                        "%.1f ± %.1f ns, %.0f B",
                        figure.nanos,
                        figure.spread,
                        figure.bytes)
                    + ambit
                        .map(own -> String.format(Locale.ROOT, ", %.2f×", figure.nanos / own.nanos))
                        .orElse(""))
        .orElse("");
  }

  private static Optional<Figure> find(List<Figure> figures, String library, String setting) {
    return figures.stream()
        .filter(figure -> figure.library.equals(library) && figure.setting.equals(setting))
        .findFirst();
  }
}
