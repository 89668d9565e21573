package dev.ambit.toolbar;

import dev.ambit.spi.Bridge;
import org.jspecify.annotations.Nullable;

/**
 * Sees each hop as a bridge does: captured on one thread, then installed and restored on another.
 */
final class Hops implements Bridge<Hops.Departure, Timeline.@Nullable Span> {
  record Departure(Recording recording, long at, String thread) {}

  @Override
  public @Nullable Departure capture() {
    Recording recording = Recording.CURRENT.get();
    return recording == null
        ? null
        : new Departure(recording, recording.now(), Timeline.threadName());
  }

  @Override
  public Timeline.@Nullable Span install(@Nullable Departure departure) {
    if (departure == null) {
      return null;
    }
    String label =
        departure.thread.equals(Timeline.threadName()) ? "callback" : "from " + departure.thread;
    return departure.recording.timeline.open(label, departure.at);
  }

  @Override
  public void restore(Timeline.@Nullable Span span) {
    if (span != null) {
      span.close();
    }
  }
}
