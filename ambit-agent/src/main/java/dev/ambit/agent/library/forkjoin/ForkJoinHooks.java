package dev.ambit.agent.library.forkjoin;

import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.AddedFields;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.WeakTable;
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
// Essential, because a thread that joins one task runs others, whoever forked them.
@Library(value = ForkJoinHooks.POOL, addsFieldTo = ForkJoinHooks.TASK, essential = true)
public final class ForkJoinHooks {
  static final String POOL = "java.util.concurrent.ForkJoinPool";
  static final String TASK = "java.util.concurrent.ForkJoinTask";

  /** The hook that replaces calls to this method vouches for the handle that makes them. */
  private static final String EXEC_NAME = "exec";

  /** Stays on a periodic task, so that each run starts empty. */
  private static final Object PERIODIC = new Object();

  private static final WeakTable<Object> TABLE = new WeakTable<>();
  private static final @Nullable VarHandle FIELD = AddedFields.OfForkJoinTask.HANDLE;
  private static final MethodHandle EXEC = execMethod();

  private ForkJoinHooks() {}

  @Hook(type = TASK, method = "fork", at = ENTRY)
  public static void forked(@This ForkJoinTask<?> task) {
    mark(task, Engines.capture());
  }

  @Hook(type = POOL, method = "poolSubmit", at = ENTRY, since = 19)
  public static void submittedFromAnywhere(
      @This ForkJoinPool pool, @Argument @Nullable ForkJoinTask<?> task) {
    submitted(pool, task);
  }

  @Hook(type = POOL, method = "externalSubmit", at = ENTRY)
  public static void submitted(@This ForkJoinPool pool, @Argument @Nullable ForkJoinTask<?> task) {
    if (task != null && !schedulesVirtualThreads(pool)) {
      Object captured = Ownership.contextOf(task, Engines.capture());
      // A future may be cancelled, and then nothing would let go.
      mark(
          task,
          task.getClass().getSimpleName().equals("RunnableExecuteAction")
              ? Engines.held(captured)
              : captured);
    }
  }

  /** Timeouts, delayed executors and a fork-join pool's own schedules all make these tasks. */
  @Hook(
      type = "java.util.concurrent.DelayScheduler$ScheduledForkJoinTask",
      method = "<init>",
      at = EXIT,
      since = 25)
  public static void scheduled(
      @Field("pool") ForkJoinPool pool,
      @This ForkJoinTask<?> task,
      @Field("nextDelay") long period) {
    if (period == 0) {
      submitted(pool, task);
    } else {
      mark(task, PERIODIC);
    }
  }

  /** A task that was never submitted is being invoked directly, and keeps its caller's context. */
  @Hook(type = TASK, method = "doExec", at = INSTEAD_OF_CALL, call = EXEC_NAME)
  public static boolean exec(ForkJoinTask<?> task) throws Throwable {
    Object captured = FIELD != null ? (Object) FIELD.get(task) : TABLE.get(task);
    if (captured == null) {
      return (boolean) EXEC.invokeExact(task);
    }
    if (captured != PERIODIC) {
      unmark(task);
    }
    Engines.PerEngine entered = Engines.enter(captured);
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
          .findVirtual(ForkJoinTask.class, EXEC_NAME, MethodType.methodType(boolean.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ForkJoinTask.exec", e);
    }
  }
}
