package dev.ambit.toolbar.internal.recording;

import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import org.jspecify.annotations.Nullable;

/**
 * Sees each hop as a bridge does: captured on one thread, then installed and restored on another.
 */
final class HopBridge implements Bridge<HopBridge.Departure, Timeline.@Nullable Span> {
  static final EventSource SOURCE =
      () -> {
        HopBridge bridge = new HopBridge();
        Bridges.register(bridge);
        return () -> Bridges.unregister(bridge);
      };

  record Departure(RecordingData recording, long at, String thread) {}

  @Override
  public @Nullable Departure capture() {
    RecordingData recording = RecordingData.CURRENT.get();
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
    return departure.recording.timeline().open(label, departure.at);
  }

  @Override
  public void restore(Timeline.@Nullable Span span) {
    if (span != null) {
      span.close();
    }
  }
}
