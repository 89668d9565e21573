package dev.ambit.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;

/** Reaches every thread of a pool. */
public final class Workers {
  private Workers() {}

  /** Occupies {@code count} threads at once, so that each runs {@code probe} exactly once. */
  public static <T> List<T> onEach(Executor pool, int count, Callable<T> probe) {
    CountDownLatch occupied = new CountDownLatch(count);
    List<FutureTask<T>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      FutureTask<T> task =
          new FutureTask<>(
              () -> {
                occupied.countDown();
                Threads.pass(occupied);
                return probe.call();
              });
      tasks.add(task);
      pool.execute(task);
    }
    return tasks.stream().map(Threads::resultOf).toList();
  }
}
