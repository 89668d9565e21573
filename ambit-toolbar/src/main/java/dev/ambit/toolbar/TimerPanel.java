package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Text;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;

/** Wall and processor time. */
final class TimerPanel implements Panel {
  @Override
  public String title() {
    return "Timer";
  }

  @Override
  public Stats stats(Recording recording) {
    return Stats.of(Text.millis(recording.elapsed()))
        .table(
            "Time",
            List.of("Measure", "Value"),
            List.of(
                List.of("Wall", Text.millis(recording.elapsed())),
                List.of("CPU, on all platform threads", Text.millis(recording.timeline.cpu())),
                List.of("In SQL", Text.millis(recording.sqlNanos.get())),
                List.of("Began", recording.start().toString()),
                List.of("Ended", recording.end().map(Instant::toString).orElse("not yet"))));
  }

  /** The value of a Server-Timing header, for the time so far. The bar reads the id from it. */
  static String serverTiming(Recording recording) {
    return "wall;dur="
        + millis(recording.now())
        + ", cpu;dur="
        + millis(recording.timeline.cpu())
        + ", ambit;desc=\""
        + recording.id()
        + "\"";
  }

  private static String millis(long nanos) {
    return BigDecimal.valueOf(nanos / 1000, 3).toPlainString();
  }
}
