package dev.ambit.toolbar.internal.panels.logs;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lines that a request's work logged. */
public final class LogsPanel implements ToolbarPanel {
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
    return "Logs";
  }

  @Override
  public List<EventSource> sources() {
    return LIBRARIES;
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Line> lines = recording.events(Line.class);
    PanelView view = PanelView.of(Text.count(lines.total(), "line", "lines"));
    long serious = lines.list().stream().filter(line -> SERIOUS.contains(line.level)).count();
    if (serious > 0) {
      view.warning(Text.count(serious, "line is a warning", "lines are warnings") + " or worse.");
    } else if (lines.total() == 0) {
      view.note("Nothing that this request logged reached the root logger.");
    }
    return view.table(
        "Lines",
        List.of("At", "Level", "Logger", "Message", "Thread"),
        lines,
        line -> List.of(Text.millis(line.at), line.level, line.logger, line.message, line.thread));
  }

  /** Adds a line to the calling thread's recording, if it has one. */
  static void add(
      String level,
      @Nullable String logger,
      Supplier<@Nullable String> message,
      @Nullable Throwable thrown) {
    RecordingData.add(
        Line.class,
        recording ->
            new Line(
                recording.now(),
                level,
                Text.clip(logger, 200),
                Masks.pairs(Text.clip(message.get()))
                    + (thrown == null ? "" : "\n" + Text.clip(Text.stackOf(thrown))),
                Timeline.threadName()));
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
