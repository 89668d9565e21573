package dev.ambit.spring.internal.executors;

import java.util.concurrent.ThreadPoolExecutor;

/**
 * Releases the request of a task that one of the JDK's two discarding policies drops. Another
 * handler may run or queue the task, and one that drops it leaves it to the collector.
 */
final class Discards {
  private Discards() {}

  static void watch(ThreadPoolExecutor watched) {
    Class<?> policy = watched.getRejectedExecutionHandler().getClass();
    if (policy == ThreadPoolExecutor.DiscardPolicy.class) {
      watched.setRejectedExecutionHandler(
          new ThreadPoolExecutor.DiscardPolicy() {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
              CarriedTask.abandoned(task);
            }
          });
    } else if (policy == ThreadPoolExecutor.DiscardOldestPolicy.class) {
      watched.setRejectedExecutionHandler(
          new ThreadPoolExecutor.DiscardOldestPolicy() {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor pool) {
              if (pool.isShutdown()) {
                CarriedTask.abandoned(task);
              } else {
                CarriedTask.abandoned(pool.getQueue().poll());
                pool.execute(task);
              }
            }
          });
    }
  }
}
