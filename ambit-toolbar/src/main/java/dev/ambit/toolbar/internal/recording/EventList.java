package dev.ambit.toolbar.internal.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A request's events of one kind. It keeps the first 500, and counts the rest. Thread-safe.
 *
 * @param <T> an event, which should be small and immutable
 */
public final class EventList<T> {
  public static final int LIMIT = 500;

  private final List<T> kept = new ArrayList<>(0);
  private int offered;
  private long dropped;

  EventList() {}

  /** Adds an event. Past the limit, {@code event} is not called. */
  public void add(Supplier<? extends T> event) {
    synchronized (this) {
      if (offered == LIMIT) {
        dropped++;
        return;
      }
      offered++;
    }
    T made = event.get();
    synchronized (this) {
      kept.add(made);
    }
  }

  /** Returns the events that were kept, in order. */
  public synchronized List<T> list() {
    return List.copyOf(kept);
  }

  /** Returns how many came past the limit. */
  public synchronized long dropped() {
    return dropped;
  }

  public synchronized long total() {
    return kept.size() + dropped;
  }
}
