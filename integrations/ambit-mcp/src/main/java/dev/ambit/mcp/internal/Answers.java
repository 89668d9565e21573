package dev.ambit.mcp.internal;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.routes.Markdown;
import dev.ambit.toolbar.internal.routes.Reports;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The history as short texts. They hold only what the page shows, so they are masked as it is. */
record Answers(Reports reports) {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_FINDING = 900;

  String requests(String filter, int limit) {
    List<String> words = List.of(filter.toLowerCase(Locale.ROOT).split("\\s+", -1));
    List<String> found =
        newestFirst().stream()
            .map(Answers::lineOf)
            .filter(line -> words.stream().allMatch(line.toLowerCase(Locale.ROOT)::contains))
            .toList();
    return found.isEmpty()
        ? "No recorded request matches."
        : String.join("\n", found.subList(0, Math.min(limit, found.size())))
            + (found.size() > limit
                ? "\n" + (found.size() - limit) + " older ones match too."
                : "");
  }

  String request(String id) {
    Reports.Row row = reports.row(id);
    StringBuilder text = new StringBuilder(lineOf(row));
    reports
        .views(row)
        .forEach(
            (title, view) -> {
              text.append('\n').append(title).append(": ").append(view.summary());
              view.warnings().forEach(warning -> text.append("\n  ! ").append(indented(warning)));
            });
    return text.toString();
  }

  String panel(String id, String title) {
    Map<String, PanelView> views = reports.views(reports.row(id));
    return views.entrySet().stream()
        .filter(panel -> panel.getKey().equalsIgnoreCase(title))
        .findFirst()
        .map(panel -> Markdown.textOf(panel.getValue()))
        .orElseThrow(
            () ->
                new NoSuchElementException(
                    "There is no such panel. The panels are " + views.keySet() + "."));
  }

  /** Gives each once for a route, with the latest request that has it. */
  String findings() {
    Map<String, String> found = new LinkedHashMap<>();
    Set<String> shown = new HashSet<>();
    for (Reports.Row row : newestFirst()) {
      reports
          .views(row)
          .forEach(
              (title, view) -> {
                for (String warning : view.warnings()) {
                  shown.add(warning);
                  found.putIfAbsent(
                      row.recording().route() + warning.replaceAll("(?<![:\\d])\\d+", ""),
                      row.recording().id()
                          + " "
                          + Text.clip(row.recording().route(), LONGEST_NAME)
                          + ", "
                          + title
                          + ":\n    "
                          + indented(warning));
                }
              });
    }
    reports.lostContext().warnings().stream()
        .filter(shown::add)
        .forEach(warning -> found.put(warning, "Of no known request:\n    " + indented(warning)));
    return found.isEmpty()
        ? "No recorded request has a warning."
        : String.join("\n", found.values());
  }

  String routes() {
    return reports.routes().stream()
        .map(
            each ->
                Stream.of(
                        Text.clip(each.route(), LONGEST_NAME),
                        each.ids().size(),
                        Text.millis(each.median()),
                        Text.millis(each.worst()),
                        each.queries(),
                        each.warnings(),
                        each.ids().get(each.ids().size() - 1))
                    .map(String::valueOf)
                    .collect(Collectors.joining(" | ")))
        .collect(
            Collectors.joining(
                "\n",
                "route | count | median | worst | most queries | with warnings | latest id\n",
                ""));
  }

  String comparison(String before, String after) {
    return Markdown.textOf(reports.compare(before, after));
  }

  private List<Reports.Row> newestFirst() {
    List<Reports.Row> rows = new ArrayList<>(reports.rows());
    Collections.reverse(rows);
    return rows;
  }

  private static String lineOf(Reports.Row row) {
    RecordingData recording = row.recording();
    return Stream.concat(
            Stream.of(
                recording.id(),
                Text.clip(recording.name(), LONGEST_NAME).replaceAll("\\s", " "),
                String.valueOf(
                    row.facts()
                        .getOrDefault(
                            "status", recording.end().isPresent() ? "done" : "in flight")),
                Text.millis(recording.elapsed()),
                Text.count(row.queries(), "query", "queries")),
            Stream.concat(
                recording.failed() ? Stream.of("failed") : Stream.empty(), row.marks().stream()))
        .collect(Collectors.joining(" | "));
  }

  private static String indented(String text) {
    return Text.clip(text, LONGEST_FINDING).replace("\n", "\n    ");
  }
}
