package dev.ambit.toolbar.internal.panel;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.Log;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.RecordingListener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** The panels of one recorder, in order. One that throws fails no request and hides no other. */
public final class Panels implements RecordingListener {
  private final List<ToolbarPanel> panels;
  private final Set<String> shown;

  /** These still say what they must in the history, such as a response's status. */
  private final List<ToolbarPanel> switchedOff;

  public Panels(List<ToolbarPanel> all, Set<String> off) {
    List<String> titles = all.stream().map(ToolbarPanel::title).toList();
    if (titles.stream().distinct().count() < titles.size()) {
      throw new IllegalArgumentException("Two panels have one title. Rename yours: " + titles);
    }
    for (String title : off) {
      if (titles.stream().noneMatch(title::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "No panel is titled '"
                + title
                + "', so it cannot be switched off. The panels are "
                + titles
                + ".");
      }
    }
    switchedOff =
        all.stream()
            .filter(panel -> off.stream().anyMatch(panel.title()::equalsIgnoreCase))
            .toList();
    panels = all.stream().filter(panel -> !switchedOff.contains(panel)).toList();
    shown = Set.copyOf(panels.stream().map(ToolbarPanel::title).toList());
  }

  /** Returns the panels of the recorder that made {@code recording}. */
  public static Panels of(RecordingData recording) {
    return requireNonNull(recording.attached(Panels.class));
  }

  public boolean shows(String title) {
    return shown.contains(title);
  }

  /** Returns each panel's view, by title. */
  public Map<String, PanelView> views(RecordingData recording) {
    Map<String, PanelView> all = new LinkedHashMap<>();
    for (ToolbarPanel panel : panels) {
      try {
        all.put(panel.title(), panel.view(recording));
      } catch (RuntimeException | LinkageError | AssertionError e) {
        all.put(
            panel.title(),
            PanelView.of("failed").error("This panel failed.").code("Stack", Text.stackOf(e)));
      }
    }
    return all;
  }

  public Map<String, Object> summary(RecordingData recording) {
    Map<String, Object> summary = gather(panel -> panel.summary(recording));
    switchedOff.forEach(panel -> summary.putAll(panel.summary(recording)));
    return summary;
  }

  public Map<String, Object> exports(RecordingData recording) {
    return gather(panel -> Map.copyOf(panel.exports(recording)));
  }

  public List<Measure> measures(RecordingData recording) {
    List<Measure> all = new ArrayList<>();
    tell(panel -> all.addAll(panel.measures(recording)));
    return all;
  }

  @Override
  public List<EventSource> sources() {
    return panels.stream().flatMap(panel -> panel.sources().stream()).toList();
  }

  @Override
  public void created(RecordingData recording) {
    recording.attach(Panels.class, () -> this);
    tell(panel -> panel.created(recording));
  }

  @Override
  public void started(RecordingData recording) {
    tell(panel -> panel.started(recording));
  }

  @Override
  public void ended(RecordingData recording) {
    tell(panel -> panel.ended(recording));
  }

  private Map<String, Object> gather(Function<ToolbarPanel, Map<String, Object>> part) {
    Map<String, Object> all = new LinkedHashMap<>();
    tell(panel -> all.putAll(part.apply(panel)));
    return all;
  }

  private void tell(Consumer<ToolbarPanel> event) {
    for (ToolbarPanel panel : panels) {
      try {
        event.accept(panel);
      } catch (Throwable failure) {
        Log.error("The panel " + panel.title() + " failed. The request goes on.", failure);
      }
    }
  }
}
