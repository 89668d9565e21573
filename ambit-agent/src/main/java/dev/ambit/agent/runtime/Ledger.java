package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The contexts of the tasks in one pool's queue.
 *
 * <p>Anyone may take a task out of that queue unseen. Its record would then be given to the next
 * submission of the same object, which may be another request's. So before such a submission, and
 * whenever the queue is known to have changed, the records are checked against the queue.
 */
final class Ledger {
  /** How long to wait for a thread that is between two steps, and may have lost its processor. */
  private static final long PATIENCE = 200_000_000;

  private final Pool pool;
  private final ConcurrentHashMap<Flights, Flights> byTask = new ConcurrentHashMap<>();
  private final AtomicInteger queued = new AtomicInteger();

  Ledger(Pool pool) {
    this.pool = pool;
  }

  boolean isEmpty() {
    return queued.get() == 0;
  }

  Flights.Flight depart(Object task, Object captured, BlockingQueue<Runnable> queue) {
    for (boolean checked = false; ; checked = true) {
      Flights fresh = new Flights(task);
      Flights.Flight own = fresh.add(captured);
      Flights known = byTask.putIfAbsent(fresh, fresh);
      if (known == null) {
        return own;
      }
      synchronized (known) {
        if (!known.retired
            && (checked
                || known.queued == 0
                || (!known.mixed && Engines.same(requireNonNull(known.last).captured, captured)))) {
          return known.add(captured);
        }
      }
      if (!checked && mayHaveStrays(known, queue)) {
        dropStrays(List.of(known), queue, true);
      }
    }
  }

  void settle(Flights.Flight flight, boolean inQueue) {
    synchronized (flight.owner) {
      if (flight.gone) {
        return;
      }
      if (inQueue) {
        flight.queued = true;
        flight.owner.queued++;
        queued.incrementAndGet();
      } else {
        remove(flight);
      }
    }
  }

  /** Returns the context of a task that has left the queue. */
  Object claim(Object task) {
    Flights probe = new Flights(task);
    long deadline = 0;
    for (Flights flights = byTask.get(probe); flights != null; flights = byTask.get(probe)) {
      synchronized (flights) {
        Flights.Flight flight = flights.next();
        if (flight != null) {
          remove(flight);
          return flight.captured;
        }
      }
      deadline = deadline == 0 ? System.nanoTime() + PATIENCE : deadline;
      if (!pause(deadline)) {
        break;
      }
    }
    return Engines.NOTHING;
  }

  /** Tells whether a rejection handler has put an unsettled flight's task on the queue. */
  boolean hasUnrecorded(Flights.Flight flight, BlockingQueue<Runnable> queue) {
    Flights flights = flight.owner;
    synchronized (flights) {
      flight.handled = true;
    }
    long deadline = System.nanoTime() + PATIENCE;
    while (true) {
      if (isGone(flight)) {
        return false;
      }
      int recorded = queuedOf(flights);
      if (count(queue.toArray(), flights.task) > recorded) {
        return true;
      }
      // A worker that has the task in hand is about to claim a flight.
      boolean settled = !pool.mayHaveTaskInHand() && queuedOf(flights) == recorded;
      if (settled || !pause(deadline)) {
        return false;
      }
    }
  }

  /** Drops the records of tasks that are no longer queued. Returns true if there were any. */
  boolean sweep(BlockingQueue<Runnable> queue, boolean patiently) {
    return !isEmpty() && dropStrays(new ArrayList<>(byTask.values()), queue, patiently);
  }

  /** A worker between taking and claiming makes the counts differ too, but only for a moment. */
  private boolean mayHaveStrays(Flights flights, BlockingQueue<Runnable> queue) {
    for (int attempt = 0; attempt < 50; attempt++) {
      // Futures are queued with no record, and could make up for a stray in the count.
      if (queuedOf(flights) == 0 || (!pool.hasHadFutures && queued.get() <= queue.size())) {
        return false;
      }
      Thread.onSpinWait();
    }
    return true;
  }

  /**
   * Reads the newest settled flights, then the queue, then waits out the workers that took a task
   * before that. Flights up to those that remain in excess of the queue are strays, the oldest
   * first.
   */
  private boolean dropStrays(
      List<Flights> suspects, BlockingQueue<Runnable> queue, boolean patiently) {
    List<List<Flights.Flight>> settled = new ArrayList<>();
    for (Flights flights : suspects) {
      settled.add(settledOf(flights));
    }
    IdentityHashMap<Object, int[]> inQueue = new IdentityHashMap<>();
    for (Flights flights : suspects) {
      inQueue.put(flights.task, new int[1]);
    }
    for (Object task : queue.toArray()) {
      int[] count = inQueue.get(task);
      if (count != null) {
        count[0]++;
      }
    }
    long deadline = System.nanoTime() + PATIENCE;
    boolean dropped = false;
    for (int i = 0; i < suspects.size(); i++) {
      List<Flights.Flight> flights = settled.get(i);
      // The newest are the ones in the queue.
      for (Flights.Flight flight :
          flights.subList(
              0,
              Math.max(0, flights.size() - requireNonNull(inQueue.get(suspects.get(i).task))[0]))) {
        while (!isGone(flight)
            && pool.mayHaveTaskInHand()
            && pause(patiently ? deadline : System.nanoTime())) {
          // It may be the one that is in hand.
        }
        if (!patiently && pool.mayHaveTaskInHand()) {
          return dropped;
        }
        dropped |= drop(flight);
      }
    }
    return dropped;
  }

  private boolean drop(Flights.Flight flight) {
    synchronized (flight.owner) {
      boolean there = !flight.gone;
      if (there) {
        remove(flight);
      }
      return there;
    }
  }

  /** The caller holds the monitor of the flight's owner. */
  private void remove(Flights.Flight flight) {
    if (flight.queued) {
      queued.decrementAndGet();
    }
    flight.owner.remove(flight);
    if (flight.owner.retired) {
      byTask.remove(flight.owner);
    }
  }

  private static List<Flights.Flight> settledOf(Flights flights) {
    List<Flights.Flight> settled = new ArrayList<>();
    synchronized (flights) {
      for (Flights.Flight flight = flights.first; flight != null; flight = flight.next) {
        if (flight.queued) {
          settled.add(flight);
        }
      }
    }
    return settled;
  }

  private static boolean isGone(Flights.Flight flight) {
    synchronized (flight.owner) {
      return flight.gone;
    }
  }

  private static int queuedOf(Flights flights) {
    synchronized (flights) {
      return flights.queued;
    }
  }

  private static int count(Object[] tasks, Object wanted) {
    int count = 0;
    for (Object task : tasks) {
      count += task == wanted ? 1 : 0;
    }
    return count;
  }

  /** Lets another thread take its step. Returns false once the deadline has passed. */
  @SuppressWarnings("ThreadPriorityCheck") // parking would take a permit that is not ours
  private static boolean pause(long deadline) {
    Thread.yield();
    return System.nanoTime() - deadline < 0;
  }
}
