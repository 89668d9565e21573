package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Frame;
import dev.ambit.testing.Threads;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Run under a 128 MB heap, where even one record left for each task would not fit. */
@SuppressWarnings("FutureReturnValueIgnored")
final class VolumeScenarios extends Scenarios {
  final LongAdder ran = new LongAdder();
  final LongAdder wrong = new LongAdder();

  public static void main(String[] args) throws ReflectiveOperationException {
    runAll(VolumeScenarios.class);
  }

  Runnable expecting(Object value) {
    return () -> (V.get().equals(value) ? ran : wrong).increment();
  }

  public void tenMillionTasksWithRejectionsRemovalsAndCancellations() throws Exception {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            2,
            2,
            0,
            SECONDS,
            new ArrayBlockingQueue<>(256),
            new ThreadPoolExecutor.DiscardPolicy());
    int removed = 0;
    int cancelled = 0;
    for (int i = 0; i < 10_000_000; i++) {
      Runnable task = expecting(i);
      try (Frame request = V.bind(i)) {
        if (i % 10 == 0) {
          cancelled += pool.submit(task).cancel(false) ? 1 : 0;
        } else {
          pool.execute(task);
          removed += i % 100 == 1 && pool.remove(task) ? 1 : 0;
        }
      }
    }
    pool.shutdown();
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    assertThat(wrong.sum()).isZero();
    assertThat(
            List.of(
                ran.intValue(),
                removed,
                cancelled,
                10_000_000 - (int) pool.getCompletedTaskCount() - removed))
        .allMatch(count -> count > 0);
  }

  /** Each accepted submission must run once in its own context, and no refused one at all. */
  public void oneTaskObjectRacedIntoAFullPool() throws Exception {
    ThreadPoolExecutor pool = new ThreadPoolExecutor(2, 2, 0, SECONDS, new ArrayBlockingQueue<>(4));
    int each = 100_000;
    AtomicIntegerArray balance = new AtomicIntegerArray(4 * each);
    Runnable shared =
        () -> {
          if (V.get() instanceof Integer request) {
            balance.decrementAndGet(request);
          } else {
            wrong.increment();
          }
        };
    Threads.race(
        4,
        number -> {
          for (int i = number * each; i < (number + 1) * each; i++) {
            try (Frame request = V.bind(i)) {
              pool.execute(shared);
              balance.incrementAndGet(i);
            } catch (RejectedExecutionException full) {
              Thread.onSpinWait();
            }
          }
          return null;
        });
    pool.shutdown();
    assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    assertThat(wrong.sum()).isZero();
    assertThat(IntStream.range(0, balance.length()).filter(i -> balance.get(i) != 0).count())
        .isZero();
  }

  public void millionsOfForkJoinTasks() {
    for (int i = 0; i < 3000; i++) {
      Runnable task = expecting(i);
      V.runWith(
          i,
          () ->
              ForkJoinTask.invokeAll(
                  Stream.generate(() -> ForkJoinTask.adapt(task)).limit(1000).toList()));
    }
    assertThat(ran.sum()).isEqualTo(3_000_000);
  }

  public void aMillionVirtualThreadsInTimedWaitsDuringCollections() throws Exception {
    if (Runtime.version().feature() < 21) {
      return;
    }
    ExecutorService threads = Threads.virtualThreadPerTask();
    Semaphore room = new Semaphore(10_000);
    for (int i = 0; i < 1_000_000; i++) {
      Runnable task = expecting(i);
      room.acquire();
      V.runWith(
          i,
          () ->
              threads.execute(
                  () -> {
                    LockSupport.parkNanos(1_000_000);
                    task.run();
                    room.release();
                  }));
      if (i % 200_000 == 0) {
        System.gc();
      }
    }
    assertThat(room.tryAcquire(10_000, 1, MINUTES)).isTrue();
    assertThat(ran.sum()).isEqualTo(1_000_000);
  }
}
