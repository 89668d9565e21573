package dev.ambit.toolbar.internal.panels.logs;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panel.StrayNotes;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecentFailures;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import dev.ambit.toolbar.internal.recording.Strays;
import dev.ambit.toolbar.internal.recording.ThreadState;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lines that a request's work logged. */
public final class LogsPanel implements ToolbarPanel {
  private static final String TITLE = "Logs";
  private static final Set<String> SERIOUS = Set.of("WARN", "WARNING", "ERROR", "SEVERE", "FATAL");

  // Lambdas, since a method reference would load a class whose library may be absent.
  private static final List<EventSource> LIBRARIES =
      List.of(
          JulLogs::attach,
          () -> isPresent("ch.qos.logback.classic.LoggerContext") ? LogbackLogs.attach() : () -> {},
          () ->
              isPresent("org.apache.logging.log4j.core.LoggerContext")
                  ? Log4jLogs.attach()
                  : () -> {});

  private record Line(long at, String level, String logger, String message, String thread) {}

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public List<EventSource> sources() {
    return LIBRARIES;
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Line> lines = recording.events(Line.class);
    List<Stray> strays = Stray.of(recording, Stray.Kind.LOG);
    PanelView view =
        StrayNotes.addTo(
            PanelView.of(StrayNotes.after(Text.count(lines.total(), "line", "lines"), strays)),
            strays);
    long serious = serious(lines);
    if (serious > 0) {
      view.warning(Text.count(serious, "line is a warning", "lines are warnings") + " or worse.");
    } else if (lines.total() == 0 && strays.isEmpty()) {
      view.note("Nothing that this request logged reached the root logger.");
    }
    return view.table(
        "Lines",
        List.of("At", "Level", "Logger", "Message", "Thread"),
        lines,
        line -> List.of(Text.millis(line.at), line.level, line.logger, line.message, line.thread));
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("warnings", serious(recording.events(Line.class)));
  }

  /** Adds a line to the calling thread's recording, or to the one whose exception it reports. */
  static void add(
      String level,
      @Nullable String logger,
      Supplier<@Nullable String> message,
      @Nullable Throwable thrown,
      Supplier<Map<String, String>> mdc) {
    RecordingData recording =
        RecordingData.current()
            .or(() -> thrown == null ? Optional.empty() : RecentFailures.of(thrown))
            .orElse(null);
    if (recording == null) {
      Strays.note(Stray.Kind.LOG, () -> level + " " + Masks.pairs(Text.clip(message.get())));
      return;
    }
    if (!Panels.of(recording).shows(TITLE)) {
      return;
    }
    recording
        .events(Line.class)
        .add(
            () -> {
              String name = Text.clip(logger, 200);
              long at = recording.now();
              recording
                  .timeline()
                  .place(
                      "log",
                      (level + " " + name.substring(name.lastIndexOf('.') + 1)).intern(),
                      Timeline.threadName(),
                      at);
              ThreadState.of(recording).noteMdc(mdc.get());
              return new Line(
                  at,
                  level,
                  name,
                  Masks.pairs(Text.clip(message.get()))
                      + (thrown == null ? "" : "\n" + Text.clip(Text.stackOf(thrown))),
                  Timeline.threadName());
            });
  }

  private static long serious(EventList<Line> lines) {
    return lines.list().stream().filter(line -> SERIOUS.contains(line.level)).count();
  }

  private static boolean isPresent(String type) {
    try {
      Class.forName(type, false, LogsPanel.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
