package dev.ambit.agent.runtime;

import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one pool. It does not refer to the pool or its queue, so those can be collected.
 */
final class Pool {
  final Set<Worker> workers = ConcurrentHashMap.newKeySet();

  volatile @Nullable Ledger ledger;

  /** Whether a task has been queued that the ledger does not count. */
  volatile boolean hasHadFutures;

  /** Tasks that are already queued are recorded as having no context, to keep their turn. */
  Ledger openLedger(BlockingQueue<Runnable> queue) {
    Ledger fresh = new Ledger(this);
    for (Object task : queue.toArray()) {
      if (!Futures.hasField(task)) {
        fresh.settle(fresh.depart(task, Engines.NOTHING, queue), true);
      } else {
        hasHadFutures = true;
      }
    }
    synchronized (this) {
      if (ledger == null) {
        ledger = fresh;
      }
      return ledger;
    }
  }

  /** Tells whether another worker may have taken a task from the queue and not yet claimed it. */
  boolean mayHaveTaskInHand() {
    for (Worker worker : workers) {
      if (worker.mayHaveTaskInHand()) {
        return true;
      }
    }
    return false;
  }
}
