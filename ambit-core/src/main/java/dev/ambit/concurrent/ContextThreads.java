package dev.ambit.concurrent;

import dev.ambit.Context;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Starts threads from a copy of the caller's context. Later writes on either side stay there.
 *
 * <p>There is no capturing {@link ThreadFactory}, on purpose: a pool's worker would keep the
 * context of whichever request made the pool grow. Use {@link ContextExecutors} for pools.
 */
public final class ContextThreads {
  private static final @Nullable ThreadFactory VIRTUAL = virtualFactory();

  private ContextThreads() {}

  /** Starts {@code task} on a new platform thread. */
  public static Thread start(Runnable task) {
    return start(Thread::new, task);
  }

  /** Starts {@code task} on a thread from {@code factory}, which sets its name and kind. */
  public static Thread start(ThreadFactory factory, Runnable task) {
    Thread thread = factory.newThread(Hop.of(Context.capture(), task));
    if (thread == null) {
      throw new RejectedExecutionException(
          "The thread factory "
              + factory
              + " refused to make a thread, so the task was not started.");
    }
    thread.start();
    return thread;
  }

  /**
   * Starts {@code task} on a new virtual thread.
   *
   * @throws UnsupportedOperationException before Java 21
   */
  public static Thread startVirtual(Runnable task) {
    if (VIRTUAL == null) {
      throw new UnsupportedOperationException(
          "Virtual threads need Java 21 or later, and this is Java %d. Use ContextThreads.start(task) for a platform thread."
              .formatted(Runtime.version().feature()));
    }
    return start(VIRTUAL, task);
  }

  private static @Nullable ThreadFactory virtualFactory() {
    if (Runtime.version().feature() < 21) {
      return null;
    }
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Thread.ofVirtual() is missing", e);
    }
  }
}
