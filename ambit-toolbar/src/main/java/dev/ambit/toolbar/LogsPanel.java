package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lines that a request's work logged. */
final class LogsPanel implements Panel {
  private static final Set<String> SERIOUS = Set.of("WARN", "WARNING", "ERROR", "SEVERE", "FATAL");

  private record Line(long at, String level, String logger, String message, String thread) {}

  @Override
  public String title() {
    return "Logs";
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Line> lines = recording.events(Line.class);
    Stats stats = Stats.of(Text.count(lines.total(), "line", "lines"));
    long serious = lines.list().stream().filter(line -> SERIOUS.contains(line.level)).count();
    if (serious > 0) {
      stats.warning(Text.count(serious, "line is a warning", "lines are warnings") + " or worse.");
    } else if (lines.total() == 0) {
      stats.note("Nothing that this request logged reached the root logger.");
    }
    return stats.table(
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
    Recording.current()
        .ifPresent(
            recording ->
                recording
                    .events(Line.class)
                    .add(
                        () ->
                            new Line(
                                recording.now(),
                                level,
                                Text.clip(logger, 200),
                                Masks.pairs(Text.clip(message.get()))
                                    + (thrown == null
                                        ? ""
                                        : "\n" + Text.clip(Text.stackOf(thrown))),
                                Timeline.threadName())));
  }
}
