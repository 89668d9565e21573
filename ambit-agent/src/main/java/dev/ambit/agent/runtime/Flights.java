package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The contexts under which one task object is queued in one pool, oldest first. It is its own key
 * in the {@link Ledger}, by the task's identity. Guarded by its own monitor.
 */
final class Flights {
  /** One submission. It is recorded before the queue is offered the task, and settled after. */
  static final class Flight {
    final Flights owner;
    final Object captured;
    boolean queued;
    boolean gone;

    /** Its rejection handler has returned, and may have queued it. */
    boolean handled;

    @Nullable Flight next;

    Flight(Flights owner, Object captured) {
      this.owner = owner;
      this.captured = captured;
    }
  }

  final Object task;
  @Nullable Flight first;
  @Nullable Flight last;
  int queued;

  /** Whether its flights have had different contexts. */
  boolean mixed;

  /** Once empty it leaves the ledger, and a new one takes its place. */
  boolean retired;

  Flights(Object task) {
    this.task = task;
  }

  Flight add(Object captured) {
    Flight flight = new Flight(this, captured);
    if (last == null) {
      first = flight;
    } else {
      mixed |= !Engines.same(last.captured, captured);
      last.next = flight;
    }
    last = flight;
    return flight;
  }

  /**
   * Returns the flight that a task from the queue belongs to. An unsettled one may yet be refused,
   * so it is the answer only if there is no other.
   */
  @Nullable Flight next() {
    Flight handled = null;
    for (Flight flight = first; flight != null; flight = flight.next) {
      if (flight.queued) {
        return flight;
      }
      handled = handled == null && flight.handled ? flight : handled;
    }
    return first == last ? first : handled;
  }

  void remove(Flight flight) {
    Flight before = null;
    for (Flight other = first; other != flight; other = requireNonNull(other).next) {
      before = other;
    }
    if (before == null) {
      first = flight.next;
    } else {
      before.next = flight.next;
    }
    last = last == flight ? before : last;
    queued -= flight.queued ? 1 : 0;
    flight.gone = true;
    retired = first == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Flights flights && flights.task == task;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(task);
  }
}
