package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a queued future's context in a field added to it, which is far quicker than a {@link
 * Ledger}. That is sound only for the JDK's own futures, which run at most once however often they
 * are queued.
 */
public final class Futures {
  private static final @Nullable VarHandle FIELD = fieldOf(FutureTask.class);

  private Futures() {}

  /** Called when a future completes or is cancelled. */
  public static void finished(FutureTask<?> future) {
    if (FIELD != null) {
      FIELD.set(future, (Object) null);
    }
  }

  static boolean hasField(Object task) {
    return task.getClass() == FutureTask.class
        ? FIELD != null
        : task instanceof CompletableFuture.AsynchronousCompletionTask
            && task.getClass().getClassLoader() == null
            && ForkJoins.FIELD != null;
  }

  /** Replaces the capture of a task that {@link #hasField}, and returns the earlier one. */
  static Object exchange(Object task, @Nullable Object captured) {
    Object earlier;
    if (task instanceof FutureTask<?> future) {
      earlier = (Object) requireNonNull(FIELD).get(future);
      FIELD.set(future, captured);
    } else {
      earlier = (Object) requireNonNull(ForkJoins.FIELD).get((ForkJoinTask<?>) task);
      ForkJoins.FIELD.set((ForkJoinTask<?>) task, captured);
    }
    return earlier == null ? Engines.NOTHING : earlier;
  }

  /** Returns null if another agent loaded the class before it could be given the field. */
  static @Nullable VarHandle fieldOf(Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(type, "ambit$context", Object.class);
    } catch (ReflectiveOperationException loadedFirst) {
      return null;
    }
  }
}
