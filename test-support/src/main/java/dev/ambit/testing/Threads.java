package dev.ambit.testing;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Runs parts of a test on other threads, and brings their results and failures back. */
public final class Threads {
  private Threads() {}

  /** Runs {@code body} on a new thread, which has ended when this returns. */
  public static <T extends @Nullable Object> T callElsewhere(Callable<T> body) {
    FutureTask<T> task = new FutureTask<>(body);
    Thread thread = new Thread(task, "elsewhere");
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return resultOf(task);
  }

  public static void runElsewhere(Runnable body) {
    callElsewhere(Executors.callable(body));
  }

  /** Runs {@code body} on {@code count} threads that start together. Each is given its number. */
  public static <T extends @Nullable Object> List<T> race(int count, Racer<T> body) {
    CyclicBarrier start = new CyclicBarrier(count);
    List<FutureTask<T>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      FutureTask<T> task =
          new FutureTask<>(
              () -> {
                start.await();
                return body.run(number);
              });
      tasks.add(task);
      new Thread(task, "racer-" + i).start();
    }
    List<T> results = new ArrayList<>();
    tasks.forEach(task -> results.add(resultOf(task)));
    return results;
  }

  /** One thread's part in a race. */
  public interface Racer<T extends @Nullable Object> {
    T run(int number) throws Exception;
  }

  /** Waits for a latch, and fails rather than hang. */
  public static void pass(CountDownLatch latch) {
    try {
      if (!latch.await(60, SECONDS)) {
        throw new AssertionError("The latch was never opened");
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Waits for a future, and rethrows an unchecked failure as it is. */
  public static <T extends @Nullable Object> T resultOf(Future<T> future) {
    try {
      return future.get(150, SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw new AssertionError(e.getCause());
    } catch (InterruptedException | TimeoutException e) {
      throw new AssertionError(e);
    }
  }

  /** Needs Java 21. */
  public static ExecutorService virtualThreadPerTask() {
    try {
      return (ExecutorService)
          Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Virtual threads need Java 21", e);
    }
  }
}
