package dev.ambit.toolbar.internal.recording;

import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.ComparingBridge;
import dev.ambit.internal.HandOffStack;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.toolbar.internal.CallSites;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Sees each hop as a bridge does: captured on one thread, then installed and restored on another.
 */
final class HopBridge
    implements Bridge<HopBridge.Departure, Timeline.@Nullable Span>,
        SelectiveCapture,
        ComparingBridge,
        HandOffStack.Reader {
  static final EventSource SOURCE =
      () -> {
        HopBridge bridge = new HopBridge();
        Bridges.register(bridge);
        return () -> Bridges.unregister(bridge);
      };

  record Departure(
      RecordingData recording, long at, String thread, String method, AtomicBoolean arrived) {}

  @Override
  public @Nullable Departure capture() {
    return capture(new HandOffStack());
  }

  @Override
  public @Nullable Departure capture(HandOffStack stack) {
    RecordingData recording = RecordingData.CURRENT.get();
    return recording == null ? null : depart(recording, CallSites.handingOver(stack));
  }

  @Override
  public @Nullable Departure capture(CaptureReason reason) {
    RecordingData recording = RecordingData.CURRENT.get();
    return recording == null ? null : depart(recording, "");
  }

  @Override
  public boolean stillHas(@Nullable Object state) {
    return true;
  }

  private static Departure depart(RecordingData recording, String method) {
    return new Departure(
        recording, recording.now(), Timeline.threadName(), method, new AtomicBoolean());
  }

  @Override
  public Timeline.@Nullable Span install(@Nullable Departure departure) {
    if (departure == null) {
      return null;
    }
    String label = departure.method.isEmpty() ? Timeline.CALLBACK : departure.method;
    // Only the first entry has waited. A later one is another callback, or the release of a hold.
    boolean again = departure.arrived.getAndSet(true);
    Timeline.Span span =
        departure
            .recording
            .timeline()
            .open(label, departure.thread, again ? departure.recording.now() : departure.at);
    if (span != null) {
      span.again = again;
    }
    return span;
  }

  @Override
  public void restore(Timeline.@Nullable Span span) {
    if (span != null) {
      span.close();
    }
  }
}
