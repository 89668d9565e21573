package dev.ambit.toolbar.internal.panels.timer;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Wall and processor time. */
public final class TimerPanel implements ToolbarPanel {
  @Override
  public String title() {
    return "Timer";
  }

  @Override
  public PanelView view(RecordingData recording) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Wall", Text.millis(recording.elapsed())));
    rows.add(List.of("CPU, on all platform threads", Text.millis(recording.timeline().cpu())));
    recording
        .timeline()
        .spent()
        .forEach((activity, nanos) -> rows.add(List.of("In " + activity, Text.millis(nanos))));
    rows.add(List.of("Began", recording.start().toString()));
    rows.add(List.of("Ended", recording.end().map(Instant::toString).orElse("not yet")));
    return PanelView.of(Text.millis(recording.elapsed()))
        .table("Time", List.of("Measure", "Value"), rows);
  }
}
