package dev.ambit.toolbar.internal.panels.sql;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.Measure;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.StrayNotes;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request's queries, with repeats grouped, and its transactions. */
public final class SqlPanel implements ToolbarPanel {
  public static final String TITLE = "SQL";
  static final String ACTIVITY = "SQL";

  @SuppressWarnings("NonFinalStaticField") // one data source may serve several recorders
  static volatile boolean anyWatched;

  /** Kept with each recording, for the same reason. */
  record Settings(boolean parameters) {}

  private final Settings settings;

  public SqlPanel(boolean parameters) {
    settings = new Settings(parameters);
  }

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public void created(RecordingData recording) {
    recording.attach(Settings.class, () -> settings);
    recording.timeline().spend(ACTIVITY, 0);
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("queries", count(recording), "nPlusOne", !nPlusOnes(recording).isEmpty());
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Query> events = recording.events(Query.class);
    List<Query> queries = events.list();
    if (!anyWatched) {
      return PanelView.of("not watched")
          .note(
              "No data source is watched. Use the one that toolbar.watch(dataSource) returns. Spring Boot does that for DataSource beans, except in a native image.");
    }
    List<Stray> strays = Stray.of(recording, Stray.Kind.QUERY);
    PanelView view =
        StrayNotes.addTo(
            PanelView.of(StrayNotes.after(Text.count(events.total(), "query", "queries"), strays)),
            strays);
    if (queries.isEmpty()) {
      return !strays.isEmpty()
          ? view
          : view.note(
              "No query was seen. Those through a DataSource bean, or a data source from watch(dataSource), are recorded.");
    }
    nPlusOnes(recording).forEach(view::warning);
    for (List<Query> runs : grouped(queries, query -> query.sql)) {
      grouped(runs, query -> query.fingerprint).stream()
          .filter(same -> same.size() > 1)
          .max(Comparator.comparingInt(List::size))
          .ifPresent(
              same ->
                  view.warning(
                      "Duplicate: this ran %d times with the same parameters.\n%s\n%s"
                          .formatted(same.size(), same.get(0).sql, same.get(1).site)));
    }
    List<Transaction> transactions = recording.events(Transaction.class).list();
    transactions.stream()
        .filter(each -> each.took >= 0 && !each.outcome.equals("committed"))
        .forEach(
            each ->
                view.warning(
                    "Transaction #"
                        + each.number
                        + " was "
                        + each.outcome.replace("failed", "unable")
                        + "."));
    return view.table(
            "Queries, "
                + Text.millis(recording.timeline().spent().getOrDefault(ACTIVITY, 0L))
                + " in all",
            List.of("At", "Took", "Runs", "Rows", "SQL", "Transaction", "Called from", "Thread"),
            grouped(
                    queries,
                    query ->
                        List.of(
                            query.sql,
                            query.site,
                            query.thread,
                            query.error,
                            query.fate().replaceFirst("#\\d+", "")))
                .stream()
                .map(SqlPanel::rowOf)
                .toList())
        .dropped(events.dropped())
        .table(
            "Transactions",
            List.of("Transaction", "Outcome", "At", "Took", "Thread"),
            recording.events(Transaction.class),
            each ->
                List.of(
                    "#" + each.number,
                    each.outcome,
                    Text.millis(each.at),
                    each.took < 0 ? "" : Text.millis(each.took),
                    each.thread));
  }

  /** Tells whether a query of this recording would have been seen. */
  public static boolean isListening(RecordingData recording) {
    return anyWatched && recording.attached(Settings.class) != null;
  }

  public static long count(RecordingData recording) {
    return recording.events(Query.class).total();
  }

  /** Describes each loop that ran a statement several times with different parameters. */
  public static List<String> nPlusOnes(RecordingData recording) {
    return QueryLoops.describe(
        grouped(
            recording.events(Query.class).list(),
            query -> List.of(QueryLoops.shapeOf(query.sql), query.site)));
  }

  @Override
  public List<Measure> measures(RecordingData recording) {
    return Stream.concat(
            Stream.of(Measure.count("Queries", count(recording))),
            grouped(recording.events(Query.class).list(), query -> query.sql).stream()
                .map(same -> Measure.count(same.get(0).sql, same.size())))
        .toList();
  }

  /** Describes each statement, with how often it ran and from where. */
  public static List<String> statements(RecordingData recording) {
    return repeats(recording).stream()
        .map(same -> same.size() + " x " + same.get(0).sql + "\n" + same.get(0).site)
        .toList();
  }

  private static Collection<List<Query>> repeats(RecordingData recording) {
    return grouped(recording.events(Query.class).list(), query -> List.of(query.sql, query.site));
  }

  private static List<String> rowOf(List<Query> same) {
    Query first = same.get(0);
    return List.of(
        Text.millis(first.at),
        Text.millis(same.stream().mapToLong(query -> query.took).sum()),
        String.valueOf(same.size()),
        same.stream().anyMatch(query -> query.rows.get() < 0)
            ? ""
            : String.valueOf(same.stream().mapToLong(query -> query.rows.get()).sum()),
        Stream.of(
                Stream.of(first.sql),
                same.stream().map(query -> query.parameters).limit(20),
                Stream.of(first.error))
            .flatMap(Function.identity())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("\n")),
        same.stream().map(Query::fate).distinct().count() > 1
            ? first.fate().replaceFirst(" ", " and later, ")
            : first.fate(),
        first.site,
        first.thread);
  }

  private static Collection<List<Query>> grouped(List<Query> queries, Function<Query, Object> key) {
    return queries.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values();
  }
}
