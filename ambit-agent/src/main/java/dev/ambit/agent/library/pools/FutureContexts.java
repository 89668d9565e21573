package dev.ambit.agent.library.pools;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.AddedFields;
import dev.ambit.agent.runtime.Engines;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a queued future's context in a field added to it, which is far quicker than {@link
 * QueuedContexts}. That is sound only for the JDK's own futures, which run at most once however
 * often they are queued.
 */
final class FutureContexts {
  private static final @Nullable VarHandle FIELD = AddedFields.of(FutureTask.class);

  private FutureContexts() {}

  static void clear(FutureTask<?> future) {
    if (FIELD != null) {
      FIELD.set(future, (Object) null);
    }
  }

  static boolean hasField(Object task) {
    return task.getClass() == FutureTask.class
        ? FIELD != null
        : task instanceof CompletableFuture.AsynchronousCompletionTask
            && task.getClass().getClassLoader() == null
            && AddedFields.OfForkJoinTask.HANDLE != null;
  }

  /** Replaces the capture of a task that {@link #hasField}, and returns the earlier one. */
  static Object exchange(Object task, @Nullable Object captured) {
    Object earlier;
    if (task instanceof FutureTask<?> future) {
      earlier = (Object) requireNonNull(FIELD).get(future);
      FIELD.set(future, captured);
    } else {
      earlier =
          (Object) requireNonNull(AddedFields.OfForkJoinTask.HANDLE).get((ForkJoinTask<?>) task);
      AddedFields.OfForkJoinTask.HANDLE.set((ForkJoinTask<?>) task, captured);
    }
    return earlier == null ? Engines.NOTHING : earlier;
  }
}
