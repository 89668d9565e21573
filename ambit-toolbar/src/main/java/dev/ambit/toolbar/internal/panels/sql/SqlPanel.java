package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request's queries, with those that repeat. */
public final class SqlPanel implements ToolbarPanel {
  private static final int SUSPICIOUS = 3;

  /**
   * @param fingerprint stands for the parameters, so that duplicates show though those are not kept
   */
  record Query(
      String sql,
      String parameters,
      int fingerprint,
      long at,
      long took,
      String site,
      String thread,
      String error) {}

  /** Kept with each recording, since one data source may serve several recorders. */
  record Settings(boolean parameters) {}

  static final String ACTIVITY = "SQL";

  private final Settings settings;

  public SqlPanel(boolean parameters) {
    settings = new Settings(parameters);
  }

  @Override
  public String title() {
    return "SQL";
  }

  @Override
  public void created(RecordingData recording) {
    recording.attach(Settings.class, () -> settings);
    recording.timeline().spend(ACTIVITY, 0);
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("queries", recording.events(Query.class).total());
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Query> events = recording.events(Query.class);
    List<Query> queries = events.list();
    PanelView view = PanelView.of(Text.count(events.total(), "query", "queries"));
    if (queries.isEmpty()) {
      return view.note(
          "No query was seen. Only those through a data source from watch(dataSource) are recorded.");
    }
    for (List<Query> same : grouped(queries, query -> List.of(query.sql, query.site))) {
      if (same.stream().map(Query::fingerprint).distinct().count() >= SUSPICIOUS) {
        view.warning(
            "Likely N+1: this ran %d times with different parameters. Fetch the rows in one query.\n%s\n%s"
                .formatted(same.size(), same.get(0).sql, same.get(0).site));
      }
    }
    for (List<Query> same : grouped(queries, query -> List.of(query.sql, query.fingerprint))) {
      if (same.size() > 1) {
        view.warning(
            "Duplicate: this ran %d times with the same parameters.\n%s"
                .formatted(same.size(), same.get(0).sql));
      }
    }
    return view.table(
        "Queries, "
            + Text.millis(recording.timeline().spent().getOrDefault(ACTIVITY, 0L))
            + " in all",
        List.of("At", "Took", "SQL", "Called from", "Thread"),
        events,
        query ->
            List.of(
                Text.millis(query.at),
                Text.millis(query.took),
                Stream.of(query.sql, query.parameters, query.error)
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining("\n")),
                query.site,
                query.thread));
  }

  private static Collection<List<Query>> grouped(List<Query> queries, Function<Query, Object> key) {
    return queries.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
