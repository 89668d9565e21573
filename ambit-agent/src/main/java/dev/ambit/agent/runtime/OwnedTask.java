package dev.ambit.agent.runtime;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Gives an executor a task whose owner a hook knows, so that the general rules need not guess. The
 * task is not wrapped.
 */
public final class OwnedTask {
  private static final ThreadLocal<@Nullable OwnedTask> CURRENT = new ThreadLocal<>();
  private static volatile boolean anyYet;

  private final Runnable task;

  private OwnedTask(Runnable task) {
    this.task = task;
  }

  /**
   * Returns an executor that takes tasks as the calling thread's, whoever gives them to it later.
   */
  public static @Nullable Executor asCaller(@Nullable Executor executor) {
    if (executor == null || !Engines.inUse()) {
      return executor;
    }
    Object captured = Engines.capture();
    return new Executor() {
      @Override
      public void execute(Runnable task) {
        OwnedTask.execute(executor, task, captured);
      }

      @Override
      public String toString() {
        return executor.toString();
      }
    };
  }

  public static void execute(Executor executor, Runnable task, Object captured) {
    if (!anyYet) {
      anyYet = true;
    }
    OwnedTask outer = CURRENT.get();
    Engines.PerEngine entered = Engines.enter(captured);
    CURRENT.set(new OwnedTask(task));
    try {
      executor.execute(task);
    } finally {
      CURRENT.set(outer);
      Engines.leave(entered);
    }
  }

  /** Tells whether the calling thread is in the context of this task's owner, to hand it over. */
  static boolean is(Object task) {
    OwnedTask current = anyYet ? CURRENT.get() : null;
    if (current == null || current.task == task) {
      return current != null;
    }
    if (ExecuteCall.current() != null) {
      return false;
    }
    // An executor that has no hook, such as a lambda, may have put a wrapper around it.
    return Inference.inUse.wraps(task, current.task);
  }
}
