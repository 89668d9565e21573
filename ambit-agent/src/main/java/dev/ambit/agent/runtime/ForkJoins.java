package dev.ambit.agent.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a fork-join task's context in a field added to it. If another agent loaded the class first
 * it cannot have one, and a slower table stands in.
 */
public final class ForkJoins {
  /** Stays on a periodic task, so that each run starts empty. */
  private static final Object PERIODIC = new Object();

  private static final WeakTable<Object> TABLE = new WeakTable<>();
  static final @Nullable VarHandle FIELD = Futures.fieldOf(ForkJoinTask.class);
  private static final MethodHandle EXEC = execMethod();

  private ForkJoins() {}

  public static void forked(ForkJoinTask<?> task) {
    mark(task, Engines.capture());
  }

  public static void submitted(ForkJoinPool pool, @Nullable ForkJoinTask<?> task) {
    if (task != null && !schedulesVirtualThreads(pool)) {
      forked(task);
    }
  }

  public static void scheduled(ForkJoinPool pool, ForkJoinTask<?> task, long period) {
    if (period == 0) {
      submitted(pool, task);
    } else {
      mark(task, PERIODIC);
    }
  }

  /** A task that was never submitted is being invoked directly, and keeps its caller's context. */
  public static boolean exec(ForkJoinTask<?> task) throws Throwable {
    Object captured = FIELD != null ? (Object) FIELD.get(task) : TABLE.get(task);
    if (captured == null) {
      return (boolean) EXEC.invokeExact(task);
    }
    if (captured != PERIODIC) {
      unmark(task);
    }
    Engines.Parts entered = Engines.enter(captured);
    try {
      return (boolean) EXEC.invokeExact(task);
    } finally {
      Engines.leave(entered);
    }
  }

  /** That pool's submissions run on carrier threads, where nothing may capture or lock. */
  private static boolean schedulesVirtualThreads(ForkJoinPool pool) {
    Class<?> factory = pool.getFactory().getClass();
    return factory.isHidden()
        && factory.getClassLoader() == null
        && factory.getName().startsWith("java.lang.VirtualThread");
  }

  private static void mark(ForkJoinTask<?> task, Object captured) {
    if (FIELD != null) {
      FIELD.set(task, captured);
    } else {
      TABLE.put(task, captured);
    }
  }

  private static void unmark(ForkJoinTask<?> task) {
    if (FIELD != null) {
      FIELD.set(task, (Object) null);
    } else {
      TABLE.remove(task);
    }
  }

  /** It is protected, and reachable only once this class is in its package. */
  private static MethodHandle execMethod() {
    try {
      return MethodHandles.lookup()
          .findVirtual(ForkJoinTask.class, "exec", MethodType.methodType(boolean.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ForkJoinTask.exec", e);
    }
  }
}
