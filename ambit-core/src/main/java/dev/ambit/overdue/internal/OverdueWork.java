package dev.ambit.overdue.internal;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.internal.Log;
import dev.ambit.spi.Bridges;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Turns the reports on. While they are off, a unit of work pays one read of a field. */
public final class OverdueWork {
  private static final String PROPERTY = "ambit.report-after";
  private static final List<Duration> WANTED = new ArrayList<>();
  private static final Carriers CARRIERS = new Carriers();
  private static volatile boolean on;

  static {
    String value = System.getProperty(PROPERTY);
    if (value != null) {
      try {
        watch(
            value.matches("\\d+ms")
                ? Duration.ofMillis(Long.parseLong(value.replace("ms", "")))
                : Duration.parse(value.startsWith("P") ? value : "PT" + value));
      } catch (DateTimeParseException | IllegalArgumentException e) {
        Log.error(
            "The system property "
                + PROPERTY
                + " is no positive duration, so nothing is reported. Write it as 30s or 5m.",
            e);
      }
    }
  }

  private OverdueWork() {}

  /**
   * Reports what still carries a request this long after its end, until the result is run. Of
   * several, the shortest counts.
   */
  public static synchronized Runnable watch(Duration after) {
    if (after.isNegative() || after.isZero()) {
      throw new IllegalArgumentException(
          PROPERTY + " is " + after + ". Make it positive, or remove it.");
    }
    WANTED.add(after);
    update();
    AtomicBoolean stopped = new AtomicBoolean();
    return () -> {
      if (!stopped.getAndSet(true)) {
        stopWatching(after);
      }
    };
  }

  /** Returns null while reports are off. */
  public static @Nullable WorkMark begin(Object label, Context state) {
    return on || Audit.isOn() ? new WorkMark(label.toString(), state, CARRIERS) : null;
  }

  /** Runs a unit of work that begins and ends on this thread. */
  public static <R extends @Nullable Object, X extends Throwable> R call(
      Object label, Context start, Operation<R, X> work) throws X {
    WorkMark mark = begin(label, start);
    if (mark == null) {
      return start.call(work);
    }
    try {
      return mark.addTo(start).call(work);
    } finally {
      mark.end();
    }
  }

  /** Stops the reports for a request whose context is about to be entered late on purpose. */
  public static void excuse(Context context) {
    if (context.asMap().get(WorkMark.CURRENT) instanceof WorkMark mark) {
      mark.excused = true;
    }
  }

  private static synchronized void stopWatching(Duration after) {
    WANTED.remove(after);
    update();
  }

  private static void update() {
    if (WANTED.isEmpty()) {
      on = false;
      Bridges.unregister(CARRIERS);
      CARRIERS.stop();
    } else {
      CARRIERS.reportAfter(Collections.min(WANTED));
      Bridges.register(CARRIERS);
      on = true;
    }
  }
}
