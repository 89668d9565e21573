package dev.ambit.toolbar.internal.panels.components;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scoped components that a request made and closed. */
public final class ComponentsPanel implements ToolbarPanel {
  private static final EventSource COMPONENTS = EventSource.of(new ComponentObserver());

  private record Event(String scope, String name, String what, long at, long took, String thread) {}

  @Override
  public String title() {
    return "Components";
  }

  @Override
  public List<EventSource> sources() {
    return List.of(COMPONENTS);
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Event> events = recording.events(Event.class);
    PanelView view =
        PanelView.of(
            events.list().stream().filter(event -> event.what.equals("made")).count() + " made");
    if (events.total() == 0) {
      return view.note(
          "This request made no component and closed none. It may have used some that already existed. Request-scoped beans, and whatever else a scope makes, are listed here.");
    }
    if (events.list().stream().anyMatch(event -> event.what.startsWith("failed"))) {
      view.warning("A component failed to close.");
    }
    return view.table(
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

  private static final class ComponentObserver implements dev.ambit.spi.Observer {
    @Override
    public void componentMade(String scope, String name, Duration took) {
      add(scope, name, "made", took);
    }

    @Override
    public void componentClosed(
        String scope, String name, Duration took, @Nullable Throwable failure) {
      add(
          scope,
          name,
          failure == null ? "closed" : "failed to close: " + Text.headline(failure),
          took);
    }

    private static void add(String scope, String name, String what, Duration took) {
      RecordingData.add(
          Event.class,
          recording ->
              new Event(
                  scope,
                  Text.clip(name, 200),
                  what,
                  recording.now(),
                  took.toNanos(),
                  Timeline.threadName()));
    }
  }
}
