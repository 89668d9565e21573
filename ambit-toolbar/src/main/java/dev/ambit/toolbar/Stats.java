package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.panel.PanelView;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What a panel shows: a summary for the bar, and sections. All of it is shown as text. */
public final class Stats {
  final PanelView view;

  Stats(PanelView view) {
    this.view = view;
  }

  /** Begins with the few words that the bar shows, such as "3 queries". */
  public static Stats of(String summary) {
    return new Stats(PanelView.of(summary));
  }

  /** Adds a remark. */
  public Stats note(String text) {
    view.note(text);
    return this;
  }

  /** Adds a remark that also marks the panel in the bar. */
  public Stats warning(String text) {
    view.warning(text);
    return this;
  }

  /** Adds a table, unless it has no rows. Each row has a cell for each column. */
  public Stats table(String title, List<String> columns, List<List<String>> rows) {
    view.table(title, columns, rows);
    return this;
  }

  /** Adds a table with a row for each event, and says how many were dropped. */
  public <T> Stats table(
      String title, List<String> columns, Events<T> events, Function<? super T, List<String>> row) {
    view.table(title, columns, events.list, row);
    return this;
  }

  /** Returns the stats as plain maps, lists and strings, in the shape of the JSON. */
  public Map<String, Object> asMap() {
    return view.asMap();
  }

  @Override
  public String toString() {
    return view.toString();
  }
}
