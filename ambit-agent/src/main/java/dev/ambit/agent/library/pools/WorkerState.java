package dev.ambit.agent.library.pools;

import dev.ambit.agent.runtime.Engines;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One pool thread, and the context that it is in. */
final class WorkerState {
  private static final long SWEEP_PAUSE = 100_000_000;

  private final Thread thread = Thread.currentThread();
  private final PoolState pool;
  private final BlockingQueue<Runnable> queue;
  private final AtomicBoolean taking = new AtomicBoolean();
  private Engines.@Nullable PerEngine entered;
  private long nextSweep = System.nanoTime();

  WorkerState(PoolState pool, BlockingQueue<Runnable> queue) {
    this.pool = pool;
    this.queue = queue;
    pool.workers.add(this);
  }

  void enter(Object captured) {
    entered = Engines.enter(captured);
  }

  void asksForTask() {
    leave();
    QueuedContexts contexts = pool.contexts;
    // Records that outlast an empty queue are those of tasks that someone took out behind our back.
    if (contexts != null
        && queue.isEmpty()
        && !contexts.isEmpty()
        && System.nanoTime() - nextSweep >= 0) {
      nextSweep = System.nanoTime() + (contexts.sweep(queue, false) ? 0 : SWEEP_PAUSE);
    }
    taking.setRelease(true);
  }

  void took(@Nullable Runnable task) {
    Object captured =
        task == null ? Engines.NOTHING : QueuedContexts.claimFrom(pool.contexts, task);
    taking.setRelease(false);
    if (task != null) {
      enter(captured);
    }
  }

  void ends() {
    pool.workers.remove(this);
    leave();
  }

  /** One that waits on a queue's condition has nothing yet. */
  boolean mayHaveTaskInHand() {
    return thread != Thread.currentThread()
        && taking.get()
        && !(LockSupport.getBlocker(thread) instanceof Condition);
  }

  private void leave() {
    Engines.PerEngine left = entered;
    entered = null;
    Engines.leave(left);
  }
}
