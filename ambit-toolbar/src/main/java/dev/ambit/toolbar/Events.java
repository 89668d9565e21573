package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.recording.EventList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A request's events of one kind. It keeps the first 500, and counts the rest. Thread-safe.
 *
 * @param <T> an event, which should be small and immutable
 */
public final class Events<T> {
  final EventList<T> list;

  Events(EventList<T> list) {
    this.list = list;
  }

  /** Adds an event. Past the limit, {@code event} is not called. */
  public void add(Supplier<? extends T> event) {
    list.add(event);
  }

  /** Returns the events that were kept, in order. */
  public synchronized List<T> list() {
    return list.list();
  }

  /** Returns how many came past the limit. */
  public synchronized long dropped() {
    return list.dropped();
  }
}
