package dev.ambit.toolbar.internal.panels.timer;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.Measure;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.Profile;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
    PanelView view = PanelView.of(Text.millis(recording.elapsed()));
    if (recording.elapsed() >= SLOW) {
      view.warning("It was slow: half a second or more.");
    }
    Profile profile = Profile.of(recording);
    List<Profile.Box> boxes = profile.boxes();
    if (!boxes.isEmpty()) {
      view.section(
          Map.of(
              "type",
              "flame",
              "title",
              "Flame graph, sampled on all its threads",
              "boxes",
              boxes.stream().map(TimerPanel::asMap).toList()));
    }
    return view.table("Time", List.of("Measure", "Value"), rows)
        .table(
            "Where slow work was, sampled on all its threads",
            List.of("About", "Line"),
            profile.lines().entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .map(line -> List.of(Text.millis(line.getValue()), line.getKey()))
                .toList());
  }

  @Override
  public List<Measure> measures(RecordingData recording) {
    List<Measure> all = new ArrayList<>(List.of(Measure.time("Wall", recording.elapsed())));
    recording.timeline().cpu().ifPresent(nanos -> all.add(Measure.time("CPU", nanos)));
    recording
        .timeline()
        .spent()
        .forEach((activity, nanos) -> all.add(Measure.time("In " + activity, nanos)));
    Profile.of(recording)
        .lines()
        .forEach((line, nanos) -> all.add(Measure.time("Sampled: " + line, nanos)));
    return all;
  }

  private static Map<String, Object> asMap(Profile.Box box) {
    return Map.of(
        "kind",
        box.kind().name().toLowerCase(Locale.ROOT),
        "label",
        box.label(),
        "depth",
        box.depth(),
        "offsetMs",
        box.offset() / 1e6,
        "ms",
        box.time() / 1e6);
  }
}
