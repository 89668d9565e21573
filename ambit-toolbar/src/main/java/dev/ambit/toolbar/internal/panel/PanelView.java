package dev.ambit.toolbar.internal.panel;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.EventList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What a panel shows: a summary for the bar, and sections. All of it is shown as text. */
public final class PanelView {
  private final String summary;
  private final List<Map<String, Object>> sections = new ArrayList<>();
  private String level = "ok";

  private PanelView(String summary) {
    this.summary = Text.clip(summary, 60);
  }

  /** Begins with the few words that the bar shows, such as "3 queries". */
  public static PanelView of(String summary) {
    return new PanelView(summary);
  }

  /** Adds a remark. */
  public PanelView note(String text) {
    return section(Map.of("type", "note", "level", "ok", "text", Text.clip(text)));
  }

  /** Adds a remark that also marks the panel in the bar. */
  public PanelView warning(String text) {
    level = level.equals("ok") ? "warning" : level;
    return section(Map.of("type", "note", "level", "warning", "text", Text.clip(text)));
  }

  /** Adds a table, unless it has no rows. Each row has a cell for each column. */
  public PanelView table(String title, List<String> columns, List<List<String>> rows) {
    if (rows.isEmpty()) {
      return this;
    }
    List<List<String>> shown =
        rows.stream()
            .limit(EventList.LIMIT)
            .map(row -> row.stream().map(cell -> Text.clip(cell, 5 * Text.LONGEST)).toList())
            .toList();
    return section(
            Map.of("type", "table", "title", title, "columns", List.copyOf(columns), "rows", shown))
        .dropped(rows.size() - shown.size());
  }

  /** Adds a table with a row for each event, and says how many were dropped. */
  public <T> PanelView table(
      String title,
      List<String> columns,
      EventList<T> events,
      Function<? super T, List<String>> row) {
    return table(title, columns, events.list().stream().map(row).toList())
        .dropped(events.dropped());
  }

  public String summary() {
    return summary;
  }

  /** Returns the text of its warnings and errors. */
  public List<String> warnings() {
    return sections.stream()
        .filter(section -> !section.getOrDefault("level", "ok").equals("ok"))
        .map(section -> String.valueOf(section.get("text")))
        .toList();
  }

  /** Returns the view as plain maps, lists and strings, in the shape of the JSON. */
  public Map<String, Object> asMap() {
    return Map.of("summary", summary, "level", level, "sections", List.copyOf(sections));
  }

  @Override
  public String toString() {
    return summary + " " + sections;
  }

  public PanelView error(String text) {
    level = "error";
    return section(Map.of("type", "note", "level", "error", "text", Text.clip(text)));
  }

  public PanelView code(String title, String text) {
    return section(Map.of("type", "code", "title", title, "text", text));
  }

  /** Says how many events were dropped, if any were. */
  public PanelView dropped(long count) {
    return count == 0
        ? this
        : section(
            Map.of(
                "type",
                "note",
                "level",
                "ok",
                "dropped",
                count,
                "text",
                count
                    + " more were dropped. A request keeps its first "
                    + EventList.LIMIT
                    + " of each kind."));
  }

  public PanelView section(Map<String, Object> section) {
    sections.add(section);
    return this;
  }
}
