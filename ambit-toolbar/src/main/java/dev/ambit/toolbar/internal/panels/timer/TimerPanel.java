package dev.ambit.toolbar.internal.panels.timer;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Wall and processor time. */
public final class TimerPanel implements ToolbarPanel {
  private static final long SLOW = 500_000_000;

  @Override
  public String title() {
    return "Timer";
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("slow", recording.elapsed() >= SLOW);
  }

  @Override
  public PanelView view(RecordingData recording) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Wall", Text.millis(recording.elapsed())));
    rows.add(
        List.of(
            "CPU, on all platform threads",
            recording.timeline().cpu().stream()
                .mapToObj(Text::millis)
                .findFirst()
                .orElse(
                    recording.end().isEmpty()
                        ? "not yet known"
                        : "none: the JVM does not measure virtual threads")));
    recording
        .timeline()
        .spent()
        .forEach((activity, nanos) -> rows.add(List.of("In " + activity, Text.millis(nanos))));
    rows.add(List.of("Began", recording.start().toString()));
    rows.add(List.of("Ended", recording.end().map(Instant::toString).orElse("not yet")));
    return PanelView.of(Text.millis(recording.elapsed()))
        .table("Time", List.of("Measure", "Value"), rows)
        .table(
            "Where slow work was, sampled on all its threads",
            List.of("About", "Line"),
            recording.timeline().sampled().entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(line -> List.of(Text.millis(line.getValue()), line.getKey()))
                .toList());
  }
}
