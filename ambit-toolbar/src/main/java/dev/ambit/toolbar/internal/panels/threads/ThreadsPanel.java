package dev.ambit.toolbar.internal.panels.threads;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.StrayNotes;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.EventList;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.util.List;
import java.util.Map;

/** Where a request's work ran, how long it waited, and what went wrong between threads. */
public final class ThreadsPanel implements ToolbarPanel {
  public static final String TITLE = "Threads";

  @Override
  public String title() {
    return TITLE;
  }

  @Override
  public List<EventSource> sources() {
    return List.of(LeakObserver.SOURCE);
  }

  @Override
  public PanelView view(RecordingData recording) {
    EventList<Timeline.Span> events = recording.events(Timeline.Span.class);
    List<Timeline.Span> spans = events.list().stream().filter(span -> !span.isSlight()).toList();
    EventList<Stray> lost = recording.events(Stray.class);
    EventList<LeakObserver.Leak> leaks = recording.events(LeakObserver.Leak.class);
    long response = recording.elapsed();

    PanelView view =
        PanelView.of(
            lost.total() > 0
                ? "lost context"
                : Text.count(
                    spans.stream().map(span -> span.thread).distinct().count(),
                    "thread",
                    "threads"));
    if (lost.total() > 0) {
      StrayNotes.addTo(view, lost.list())
          .note(
              "Nothing ties a thread with no context to a request, so every request that was in flight shows this.");
    }
    if (leaks.total() > 0) {
      view.warning(
              "A frame was left open. Open frames in try-with-resources, or use runWith or callWith.")
          .table(
              "Frames left open",
              List.of("Frame", "Opened at", "Thread"),
              leaks,
              leak -> List.of(leak.description(), leak.site(), leak.thread()));
    }
    return view.section(
            Map.of(
                "type",
                "timeline",
                "title",
                "Waterfall",
                "responseMs",
                response / 1e6,
                "spans",
                spans.stream().map(span -> asMap(recording, span)).toList(),
                "activities",
                recording.events(Timeline.Activity.class).list().stream()
                    .map(ThreadsPanel::asMap)
                    .toList()))
        .table(
            "Work",
            List.of("Thread", "Work", "Handed over", "Waited", "At", "Took", "Note"),
            spans.stream()
                .map(
                    span ->
                        List.of(
                            span.thread,
                            span.label(),
                            span.from.isEmpty() ? "" : "from " + span.from,
                            Text.millis(span.start - span.queued),
                            Text.millis(span.start),
                            Text.millis(span.end() - span.start),
                            (outlived(recording, span) ? "outlived the response" : "")
                                + (span.isRunning() ? " (running)" : "")))
                .toList())
        .dropped(events.dropped());
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return Map.of("lostReads", recording.events(Stray.class).total());
  }

  private static Map<String, Object> asMap(Timeline.Activity activity) {
    return Map.of(
        "kind",
        activity.kind(),
        "label",
        activity.label(),
        "thread",
        activity.thread(),
        "startMs",
        activity.start() / 1e6,
        "endMs",
        activity.end() / 1e6);
  }

  private static Map<String, Object> asMap(RecordingData recording, Timeline.Span span) {
    return Map.of(
        "thread",
        span.thread,
        "label",
        span.label(),
        "queuedMs",
        span.queued / 1e6,
        "startMs",
        span.start / 1e6,
        "endMs",
        span.end() / 1e6,
        "outlived",
        outlived(recording, span),
        "running",
        span.isRunning());
  }

  /**
   * A task that completes the response may be still running at that moment, so allow it a little.
   */
  private static boolean outlived(RecordingData recording, Timeline.Span span) {
    return !span.isCleanup()
        && recording.end().isPresent()
        && span.end() > recording.elapsed() + MILLISECONDS.toNanos(2);
  }
}
