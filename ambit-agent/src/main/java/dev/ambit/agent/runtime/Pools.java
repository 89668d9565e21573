package dev.ambit.agent.runtime;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Carries context through a ThreadPoolExecutor without touching its tasks. A worker enters a task's
 * context when it takes the task and leaves when it asks for the next, so the hooks are inside.
 */
public final class Pools {
  private static final WeakTable<Pool> POOLS = new WeakTable<>();

  /** The contexts of tasks that are handed straight to a new worker. */
  private static final WeakTable<Object> FIRST_TASKS = new WeakTable<>();

  private static final ThreadLocal<@Nullable Worker> WORKER = new ThreadLocal<>();

  /** Saves the look-up of a pool until any has been given a context. */
  private static volatile boolean anyLedger;

  private Pools() {}

  public static boolean offer(BlockingQueue<Runnable> queue, Object task, ThreadPoolExecutor pool) {
    return enqueue(queue, (Runnable) task, pool, Engines.capture());
  }

  public static boolean schedule(
      BlockingQueue<Runnable> queue, Object task, ThreadPoolExecutor pool) {
    boolean periodic = ((RunnableScheduledFuture<?>) task).isPeriodic();
    // A scheduled task is queued once, so one with no context needs no record.
    Object captured = periodic ? Engines.NOTHING : Engines.capture();
    return captured == Engines.NOTHING
        ? queue.add((Runnable) task)
        : enqueue(queue, (Runnable) task, pool, captured);
  }

  private static boolean enqueue(
      BlockingQueue<Runnable> queue, Runnable task, ThreadPoolExecutor pool, Object captured) {
    if (Futures.hasField(task)) {
      Futures.exchange(task, captured);
      Pool known = anyLedger ? POOLS.get(pool) : null;
      if (known != null && !known.hasHadFutures) {
        known.hasHadFutures = true;
      }
      return queue.offer(task);
    }
    Ledger ledger = ledgerFor(pool, queue, captured);
    if (ledger == null) {
      return queue.offer(task);
    }
    Flights.Flight flight = ledger.depart(task, captured, queue);
    boolean queued = false;
    try {
      queued = queue.offer(task);
      return queued;
    } finally {
      ledger.settle(flight, queued);
    }
  }

  /** A handler of the user's own may put the task on the queue, as a blocking one does. */
  public static void reject(
      RejectedExecutionHandler handler,
      Runnable task,
      ThreadPoolExecutor pool,
      BlockingQueue<Runnable> queue) {
    Object captured = handler.getClass().getClassLoader() == null ? null : Engines.capture();
    if (Futures.hasField(task)) {
      Futures.exchange(task, captured);
      captured = null;
    }
    Ledger ledger = captured == null ? null : ledgerFor(pool, queue, captured);
    if (captured == null || ledger == null) {
      handler.rejectedExecution(task, pool);
      return;
    }
    Flights.Flight flight = ledger.depart(task, captured, queue);
    try {
      handler.rejectedExecution(task, pool);
    } finally {
      ledger.settle(flight, ledger.hasUnrecorded(flight, queue));
    }
  }

  public static boolean remove(
      BlockingQueue<Runnable> queue, @Nullable Object task, ThreadPoolExecutor pool) {
    Ledger ledger = ledgerOf(pool);
    Object removed = task;
    // The queue removes the first task that is equal, which may be another object.
    if (ledger != null && task != null && !(task instanceof Future<?>)) {
      for (Runnable queued : queue) {
        if (task.equals(queued)) {
          removed = queued;
          break;
        }
      }
    }
    boolean found = queue.remove(task);
    if (found && removed != null) {
      claim(ledger, removed);
    }
    return found;
  }

  public static @Nullable Object discardOldest(
      BlockingQueue<Runnable> queue, ThreadPoolExecutor pool) {
    Runnable oldest = queue.poll();
    if (oldest != null) {
      claim(ledgerOf(pool), oldest);
    }
    return oldest;
  }

  /** A cancelled task may stay queued until it is due, but its context need not. */
  public static void cancelled(ThreadPoolExecutor pool, Runnable task) {
    Ledger ledger = ledgerOf(pool);
    if (ledger != null) {
      ledger.claim(task);
    }
  }

  public static void drained(List<Runnable> tasks) {
    for (Runnable task : tasks) {
      claim(null, task);
    }
  }

  /** Returns the context of a task that has left the queue, and forgets it. */
  static Object claim(@Nullable Ledger ledger, Object task) {
    if (Futures.hasField(task)) {
      return Futures.exchange(task, null);
    }
    return ledger == null ? Engines.NOTHING : ledger.claim(task);
  }

  public static void sweep(ThreadPoolExecutor pool, BlockingQueue<Runnable> queue) {
    Ledger ledger = ledgerOf(pool);
    if (ledger != null) {
      ledger.sweep(queue, true);
    }
  }

  public static void workerMade(
      Object worker, @Nullable Thread thread, @Nullable Runnable firstTask) {
    if (thread != null) {
      Threads.startsEmpty(thread);
      if (firstTask != null) {
        FIRST_TASKS.put(worker, Engines.capture());
      }
    }
  }

  public static void workerStarts(
      ThreadPoolExecutor pool, BlockingQueue<Runnable> queue, Object worker) {
    Worker own = new Worker(stateOf(pool), queue);
    WORKER.set(own);
    Object captured = FIRST_TASKS.remove(worker);
    if (captured != null) {
      own.enter(captured);
    }
  }

  public static void asksForTask() {
    Worker worker = WORKER.get();
    if (worker != null) {
      worker.asksForTask();
    }
  }

  public static void tookTask(@Nullable Runnable task) {
    Worker worker = WORKER.get();
    if (worker != null) {
      worker.took(task);
    }
  }

  public static void workerEnds() {
    Worker worker = WORKER.get();
    if (worker != null) {
      WORKER.remove();
      worker.ends();
    }
  }

  private static Pool stateOf(ThreadPoolExecutor pool) {
    Pool known = POOLS.get(pool);
    return known != null ? known : POOLS.putIfAbsent(pool, new Pool());
  }

  private static @Nullable Ledger ledgerOf(ThreadPoolExecutor pool) {
    Pool known = anyLedger ? POOLS.get(pool) : null;
    return known == null ? null : known.ledger;
  }

  /** A pool keeps no records until it is first given a context. */
  private static @Nullable Ledger ledgerFor(
      ThreadPoolExecutor pool, BlockingQueue<Runnable> queue, Object captured) {
    Ledger ledger = ledgerOf(pool);
    if (ledger != null || captured == Engines.NOTHING) {
      return ledger;
    }
    anyLedger = true;
    return stateOf(pool).openLedger(queue);
  }
}
