package dev.ambit.toolbar.internal.routes;

import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panel.StrayNotes;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Recordings;
import dev.ambit.toolbar.internal.recording.Stray;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What can be read from a history, for the page and for other readers. None of it runs user code.
 */
public final class Reports {
  /** One recording in a list. */
  public record Row(RecordingData recording, Map<String, Object> facts, List<String> marks) {
    public long queries() {
      return facts.get("queries") instanceof Number count ? count.longValue() : 0;
    }
  }

  private final Recordings recordings;
  private final Panels panels;

  public Reports(Recordings recordings, Panels panels) {
    this.recordings = recordings;
    this.panels = panels;
  }

  /** Returns the recordings in order of arrival. */
  public List<Row> rows() {
    return recordings.history().stream().map(this::rowOf).toList();
  }

  /**
   * Returns one recording.
   *
   * @throws NoSuchElementException saying why there is none
   */
  public Row row(String id) {
    return rowOf(recordings.get(id));
  }

  public Map<String, PanelView> views(Row row) {
    return panels.views(row.recording);
  }

  /** Returns the latest work with no context, whether or not a request was in flight. */
  public PanelView lostContext() {
    List<Stray> latest = recordings.strays().latest();
    return StrayNotes.addTo(PanelView.of(String.valueOf(latest.size())), latest);
  }

  public List<RouteTotals> routes() {
    return RouteTotals.of(rows());
  }

  /**
   * Tells what differs between two recordings.
   *
   * @throws NoSuchElementException if one is not kept
   */
  public PanelView compare(String before, String after) {
    return Comparison.of(recordings.get(before), recordings.get(after), panels);
  }

  private Row rowOf(RecordingData recording) {
    Map<String, Object> facts = panels.summary(recording);
    List<String> marks =
        Stream.of(
                Map.entry("nPlusOne", "N+1"),
                Map.entry("lostReads", "lost context"),
                Map.entry("findings", "audit"),
                Map.entry("failedTasks", "task failed"),
                Map.entry("warnings", "warning"),
                Map.entry("slow", "slow"))
            .filter(mark -> isSet(facts.get(mark.getKey())))
            .map(Map.Entry::getValue)
            .toList();
    return new Row(recording, facts, marks);
  }

  private static boolean isSet(@Nullable Object fact) {
    return Boolean.TRUE.equals(fact) || (fact instanceof Number count && count.longValue() > 0);
  }
}
