package dev.ambit.toolbar.internal.routes;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.Measure;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What differs between two recordings. */
final class Comparison {
  private Comparison() {}

  static PanelView of(RecordingData before, RecordingData after, Panels panels) {
    PanelView view = PanelView.of(after.route());
    if (!before.route().equals(after.route())) {
      view.warning("These are of different routes: " + before.route() + " and " + after.route());
    }
    Map<String, PanelView> earlier = panels.views(before);
    Map<String, PanelView> later = panels.views(after);
    only(earlier, later).forEach(warning -> view.note("Gone: " + warning));
    only(later, earlier).forEach(warning -> view.warning("New: " + warning));
    return view.table(
            "Figures",
            List.of("Measure", "Before", "After", "Change"),
            figures(panels.measures(before), panels.measures(after)))
        .table(
            "Panels that differ",
            List.of("Panel", "Before", "After"),
            earlier.keySet().stream()
                .map(
                    title ->
                        List.of(
                            title,
                            requireNonNull(earlier.get(title)).summary(),
                            requireNonNull(later.get(title)).summary()))
                .filter(row -> !row.get(1).equals(row.get(2)))
                .toList());
  }

  /** A warning whose counts or line numbers have changed is still the same warning. */
  private static Stream<String> only(Map<String, PanelView> these, Map<String, PanelView> others) {
    Set<String> known =
        warningsOf(others).map(text -> text.replaceAll("\\d+", "")).collect(Collectors.toSet());
    return warningsOf(these)
        .distinct()
        .filter(text -> !known.contains(text.replaceAll("\\d+", "")));
  }

  private static Stream<String> warningsOf(Map<String, PanelView> views) {
    return views.values().stream().flatMap(view -> view.warnings().stream());
  }

  private static List<List<String>> figures(List<Measure> before, List<Measure> after) {
    Map<String, Measure> all = new LinkedHashMap<>();
    Stream.concat(before.stream(), after.stream())
        .forEach(each -> all.putIfAbsent(each.name(), each));
    return all.values().stream()
        .sorted(Comparator.comparing(each -> !each.isTime()))
        .map(
            each -> {
              long was = valueOf(each.name(), before);
              long is = valueOf(each.name(), after);
              return List.of(
                  each.name(),
                  text(each, was),
                  text(each, is),
                  was == is ? "" : (is > was ? "+" : "-") + text(each, Math.abs(is - was)));
            })
        .toList();
  }

  private static long valueOf(String name, List<Measure> measures) {
    return measures.stream()
        .filter(each -> each.name().equals(name))
        .mapToLong(Measure::value)
        .sum();
  }

  private static String text(Measure measure, long value) {
    return measure.isTime() ? Text.millis(value) : String.valueOf(value);
  }
}
