package dev.ambit.agent.runtime;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One pool thread, and the context that it is in. */
final class Worker {
  private static final long SWEEP_PAUSE = 100_000_000;

  private final Thread thread = Thread.currentThread();
  private final Pool pool;
  private final BlockingQueue<Runnable> queue;
  private final AtomicBoolean taking = new AtomicBoolean();
  private Engines.@Nullable Parts entered;
  private long nextSweep = System.nanoTime();

  Worker(Pool pool, BlockingQueue<Runnable> queue) {
    this.pool = pool;
    this.queue = queue;
    pool.workers.add(this);
  }

  void enter(Object captured) {
    entered = Engines.enter(captured);
  }

  void asksForTask() {
    leave();
    Ledger ledger = pool.ledger;
    // Records that outlast an empty queue are those of tasks that someone took out behind our back.
    if (ledger != null
        && queue.isEmpty()
        && !ledger.isEmpty()
        && System.nanoTime() - nextSweep >= 0) {
      nextSweep = System.nanoTime() + (ledger.sweep(queue, false) ? 0 : SWEEP_PAUSE);
    }
    taking.setRelease(true);
  }

  void took(@Nullable Runnable task) {
    Object captured = task == null ? Engines.NOTHING : Pools.claim(pool.ledger, task);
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
    Engines.Parts left = entered;
    entered = null;
    Engines.leave(left);
  }
}
