package dev.ambit.agent.runtime;

import java.util.Objects;
import java.util.TimerTask;

/** Runs a one-shot timer task in the context that scheduled it, and a periodic one in none. */
public final class Timers {
  /** TimerTask's own state for one that is cancelled. */
  private static final int CANCELLED = 3;

  private static final WeakTable<Object> SCHEDULED = new WeakTable<>();

  private Timers() {}

  public static void scheduled(TimerTask task, long period) {
    Object captured = period == 0 ? Engines.capture() : Engines.NOTHING;
    if (captured != Engines.NOTHING) {
      SCHEDULED.put(task, captured);
    }
  }

  public static void cancelled(TimerTask task, int state) {
    if (state == CANCELLED) {
      SCHEDULED.remove(task);
    }
  }

  public static void run(TimerTask task) {
    Engines.run(Objects.requireNonNullElse(SCHEDULED.remove(task), Engines.NOTHING), task);
  }
}
