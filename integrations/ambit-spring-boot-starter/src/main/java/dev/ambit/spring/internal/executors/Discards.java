package dev.ambit.spring.internal.executors;

import dev.ambit.scope.HeldTask;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Releases the request of a task that one of the JDK's two discarding policies drops. */
final class Discards {
  /** What a pool queues for {@code submit} is its own future, which says nothing of the hold. */
  private final Map<Object, Runnable> releases = new WeakHashMap<>();

  private final Set<Object> dropped = Collections.newSetFromMap(new WeakHashMap<>());

  /** Returns null unless the executor is a pool with such a policy. */
  static @Nullable Discards watch(Object executor) {
    if (!(executor instanceof ThreadPoolExecutor pool)) {
      return null;
    }
    Discards discards = new Discards();
    RejectedExecutionHandler handler = pool.getRejectedExecutionHandler();
    RejectedExecutionHandler releasing =
        handler == null ? null : releasing(handler, discards::dropped);
    if (releasing == null || releasing == handler) {
      return null;
    }
    pool.setRejectedExecutionHandler(releasing);
    return discards;
  }

  /**
   * Another handler may run or queue the task, and one that drops it leaves it to the collector.
   */
  static RejectedExecutionHandler releasing(
      RejectedExecutionHandler handler, Consumer<Runnable> dropped) {
    if (handler.getClass() == ThreadPoolExecutor.DiscardOldestPolicy.class) {
      return new ThreadPoolExecutor.DiscardOldestPolicy() {
        @Override
        public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
          if (pool.isShutdown()) {
            dropped.accept(task);
            return;
          }
          Runnable oldest = pool.getQueue().peek();
          if (oldest != null && pool.remove(oldest)) {
            dropped.accept(oldest);
          }
          pool.execute(task);
        }
      };
    }
    if (handler.getClass() != ThreadPoolExecutor.DiscardPolicy.class) {
      return handler;
    }
    return new ThreadPoolExecutor.DiscardPolicy() {
      @Override
      public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
        dropped.accept(task);
      }
    };
  }

  static void abandon(Runnable task) {
    CarriedTask carried = CarriedTask.behind(task);
    if (carried != null) {
      carried.held.abandon();
    } else if (task instanceof HeldTask held) {
      held.abandon();
    }
  }

  @SuppressWarnings("CollectionUndefinedEquality") // futures are equal by identity
  void submitted(Future<?> future, Runnable release) {
    synchronized (this) {
      if (!dropped.remove(future)) {
        releases.put(future, release);
        return;
      }
    }
    release.run();
  }

  private void dropped(Runnable task) {
    abandon(task);
    Runnable release;
    synchronized (this) {
      release = releases.remove(task);
      if (release == null) {
        dropped.add(task);
        return;
      }
    }
    release.run();
  }
}
