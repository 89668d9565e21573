package dev.ambit.spring.internal.executors;

import dev.ambit.scope.internal.HeldContext;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/** Wraps tasks for one executor, without hiding from it what it needs to know of them. */
final class TaskWrappers {
  private final Object executor;

  TaskWrappers(Object executor) {
    this.executor = executor;
  }

  /** Returns the task itself, and releases the hold, if no wrapper would do. */
  Object wrap(Runnable task, HeldContext held, boolean owned) {
    Runnable work = owned ? StageTasks.confinedIfOne(task) : task;
    if (isTypedAndInspected(task, Runnable.class)
        && !(task instanceof Comparable<?> && isOnlyOrdered())) {
      return standInOrSelf(task, new CarriedTask(held, task, work), held);
    }
    return task instanceof Comparable<?>
        ? new CarriedTask.Ordered(held, task, work)
        : new CarriedTask(held, task, work);
  }

  Object wrap(Callable<?> task, HeldContext held) {
    if (isTypedAndInspected(task, Callable.class)) {
      return standInOrSelf(
          task,
          (method, arguments, call) ->
              method.getName().equals("call") && arguments.length == 0
                  ? held.call(call)
                  : call.call(),
          held);
    }
    return (Callable<Object>) () -> held.<Object, Exception>call(task::call);
  }

  /** Keeps as many of the task's types as can be kept. */
  static Runnable lookingAlike(Runnable task, HeldContext held) {
    CarriedTask carried = new CarriedTask(held, task, task);
    Object standIn = StandIns.isJdks(task.getClass()) ? null : StandIns.of(task, carried);
    return (Runnable) (standIn == null ? StandIns.ofInterfaces(task, carried) : standIn);
  }

  private static Object standInOrSelf(Object task, Interceptor interceptor, HeldContext held) {
    Object standIn =
        StandIns.isJdks(task.getClass())
            ? StandIns.ofInterfaces(task, interceptor)
            : StandIns.of(task, interceptor);
    if (standIn == null) {
      held.abandon();
      return task;
    }
    return standIn;
  }

  /**
   * Tells whether the task has a type of its own, and the executor has code that may cast to it.
   */
  private boolean isTypedAndInspected(Object task, Class<?> plain) {
    return isTyped(task, plain)
        && (hasOwnCode()
            || (executor instanceof ThreadPoolExecutor pool && !isPlain(pool.getQueue())));
  }

  static boolean isTyped(Object task, Class<?> plain) {
    Class<?> type = task.getClass();
    return !((type.isHidden() || type.isAnonymousClass())
        && type.getSuperclass() == Object.class
        && Arrays.equals(type.getInterfaces(), new Class<?>[] {plain}));
  }

  private boolean isOnlyOrdered() {
    return !hasOwnCode()
        && executor instanceof ThreadPoolExecutor pool
        && pool.getQueue().getClass() == PriorityBlockingQueue.class
        && ((PriorityBlockingQueue<?>) pool.getQueue()).comparator() == null;
  }

  private boolean hasOwnCode() {
    return isOwn(executor)
        || (executor instanceof ThreadPoolExecutor pool
            && isOwn(pool.getRejectedExecutionHandler()));
  }

  private static boolean isPlain(BlockingQueue<?> queue) {
    return !isOwn(queue)
        && !(queue instanceof PriorityBlockingQueue<?> || queue instanceof DelayQueue<?>);
  }

  static boolean isOwn(Object part) {
    String name = part.getClass().getName();
    return !StandIns.isJdks(part.getClass())
        && !name.startsWith("org.springframework.")
        && !name.matches("dev\\.ambit\\.(concurrent|spring\\.internal)\\..*");
  }
}
