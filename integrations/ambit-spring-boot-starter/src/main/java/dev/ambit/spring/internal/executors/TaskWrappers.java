package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.hold.internal.HeldContext;
import dev.ambit.spring.internal.StandIns;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Wraps tasks for one executor, without hiding from it what it needs to know of them. */
final class TaskWrappers {
  private final List<Class<?>> code = new ArrayList<>();
  private final @Nullable RejectedExecutionHandler handler;
  private final boolean sorts;
  private final boolean mayInspect;
  private final Supplier<Set<String>> casts = SingletonSupplier.of(() -> Casts.in(code))::obtain;

  /**
   * @param pool the pool that has its tasks, if that is known
   * @param runsThemItself false if it may pass them to some other executor
   */
  static Supplier<TaskWrappers> of(
      Object executor, @Nullable ThreadPoolExecutor pool, boolean runsThemItself) {
    AtomicReference<TaskWrappers> latest =
        new AtomicReference<>(new TaskWrappers(executor, pool, runsThemItself));
    // The application may set a pool's handler at any time.
    return () -> {
      TaskWrappers known = requireNonNull(latest.get());
      if (pool != null && pool.getRejectedExecutionHandler() != known.handler) {
        known = new TaskWrappers(executor, pool, runsThemItself);
        latest.set(known);
      }
      return known;
    };
  }

  private TaskWrappers(Object executor, @Nullable ThreadPoolExecutor pool, boolean runsThemItself) {
    handler = pool == null ? null : pool.getRejectedExecutionHandler();
    code.add(ClassUtils.getUserClass(executor));
    BlockingQueue<Runnable> queue =
        pool == null || pool instanceof ScheduledExecutorService ? null : pool.getQueue();
    if (pool != null) {
      code.add(pool.getRejectedExecutionHandler().getClass());
    }
    if (queue != null) {
      code.add(queue.getClass());
    }
    code.removeIf(type -> !CodeRole.isThirdParty(type));
    sorts = queue instanceof PriorityBlockingQueue<?> ordered && ordered.comparator() != null;
    mayInspect =
        !runsThemItself
            || !code.isEmpty()
            || queue instanceof PriorityBlockingQueue<?>
            || queue instanceof DelayQueue<?>;
  }

  /**
   * Returns null if the executor needs the task's class, and that cannot be extended.
   *
   * @param submitted the task before any decorator
   */
  @Nullable Object wrap(
      Object task, Object submitted, boolean runnable, HeldContext held, Arrival arrival) {
    CarriedTask plain =
        !runnable
            ? new CarriedTask.OfCallable(held, arrival, (Callable<?>) task)
            : submitted instanceof Future<?> future
                ? new CarriedTask.OfFuture(held, arrival, (Runnable) task, future)
                : new CarriedTask.OfRunnable(held, arrival, (Runnable) task);
    if (!mayInspect || !hasOwnType(task)) {
      return plain;
    }
    Object standIn = StandIns.of(task, plain);
    return standIn != null
        ? standIn
        : needsClassOf(task) ? null : StandIns.ofInterfaces(task, plain);
  }

  /** Tells whether code could know more of the task than that it is one. */
  static boolean hasOwnType(Object task) {
    Class<?> type = task.getClass();
    if (SecurityWrappers.beneath(task) != task
        || task instanceof ListenableTask
        || task instanceof AsyncCall
        || task instanceof SubmittedTask<?>
        || StageTasks.isOne(task)) {
      return false;
    }
    Class<?>[] interfaces = type.getInterfaces();
    return !((type.isHidden() || type.isAnonymousClass())
        && type.getSuperclass() == Object.class
        && interfaces.length == 1
        && (interfaces[0] == Runnable.class || interfaces[0] == Callable.class));
  }

  private boolean needsClassOf(Object task) {
    return sorts
        || Stream.<Class<?>>iterate(
                task.getClass(), type -> type != Object.class, Class::getSuperclass)
            .anyMatch(type -> casts.get().contains(type.getName()));
  }
}
