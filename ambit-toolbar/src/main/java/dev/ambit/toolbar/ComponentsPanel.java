package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Text;
import java.time.Duration;
import java.util.List;

/** The scoped components that a request made and closed. */
final class ComponentsPanel implements Panel {
  static final String CLOSED = "closed";

  private record Event(String scope, String name, String what, long at, long took, String thread) {}

  @Override
  public String title() {
    return "Components";
  }

  @Override
  public Stats stats(Recording recording) {
    Events<Event> events = recording.events(Event.class);
    Stats stats =
        Stats.of(
            events.list().stream().filter(event -> event.what.equals("made")).count() + " made");
    if (events.total() == 0) {
      return stats.note(
          "This request made no component and closed none. It may have used some that already existed.");
    }
    if (events.list().stream().anyMatch(event -> event.what.startsWith("failed"))) {
      stats.warning("A component failed to close.");
    }
    return stats.table(
        "Made and closed",
        List.of("Component", "Scope", "Event", "At", "Took", "Thread"),
        events,
        event ->
            List.of(
                event.name,
                event.scope,
                event.what,
                Text.millis(event.at),
                Text.millis(event.took),
                event.thread));
  }

  static void add(Recording recording, String scope, String name, String what, Duration took) {
    recording
        .events(Event.class)
        .add(
            () ->
                new Event(
                    scope,
                    Text.clip(name, 200),
                    what,
                    recording.now(),
                    took.toNanos(),
                    Timeline.threadName()));
  }
}
