package dev.ambit.agent.library.pools;

import dev.ambit.agent.runtime.Engines;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one pool. It does not refer to the pool or its queue, so those can be collected.
 */
final class PoolState {
  final Set<WorkerState> workers = ConcurrentHashMap.newKeySet();

  volatile @Nullable QueuedContexts contexts;

  /** Whether a task has been queued that the records do not count. */
  volatile boolean hasHadFutures;

  /** Tasks that are already queued are recorded as having no context, to keep their turn. */
  QueuedContexts startRecording(BlockingQueue<Runnable> queue) {
    QueuedContexts fresh = new QueuedContexts(this);
    for (Object task : queue.toArray()) {
      if (!FutureContexts.hasField(task)) {
        fresh.settle(fresh.record(task, Engines.NOTHING, queue), true);
      } else {
        hasHadFutures = true;
      }
    }
    synchronized (this) {
      if (contexts == null) {
        contexts = fresh;
      }
      return contexts;
    }
  }

  /** Tells whether another worker may have taken a task from the queue and not yet claimed it. */
  boolean mayHaveTaskInHand() {
    for (WorkerState worker : workers) {
      if (worker.mayHaveTaskInHand()) {
        return true;
      }
    }
    return false;
  }
}
