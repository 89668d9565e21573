package dev.ambit.agent.runtime;

import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a call of {@code submit} or {@code execute}. When the application gives a task of
 * its own straight to one of the JDK's pools, there is no need to walk the stack, which costs
 * twenty times as much as the rest.
 */
public final class DirectCalls {
  /** Holds the task of the call in progress, until the pool asks. */
  private static final ThreadLocal<@Nullable Object @Nullable []> CURRENT = new ThreadLocal<>();

  private static final @Nullable Object[] UNUSED = new Object[1];

  private static final ClassValue<Boolean> PLAINLY_OWN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return TaskCode.isAlwaysOwn(type) && !ExecutorClasses.isOrIsIn(type);
        }
      };

  private DirectCalls() {}

  public static Future<?> submit(ExecutorService pool, Runnable task, Class<?> caller) {
    @Nullable Object[] slot = begin(pool, task, caller);
    try {
      return pool.submit(task);
    } finally {
      end(slot);
    }
  }

  public static Future<?> submit(ExecutorService pool, Callable<?> task, Class<?> caller) {
    @Nullable Object[] slot = begin(pool, task, caller);
    try {
      return pool.submit(task);
    } finally {
      end(slot);
    }
  }

  public static void execute(Executor pool, Runnable task, Class<?> caller) {
    @Nullable Object[] slot = begin(pool, task, caller);
    try {
      pool.execute(task);
    } finally {
      end(slot);
    }
  }

  /** Tells, once, whether this is the task of such a call, or the future that was made of it. */
  static boolean claim(Object task) {
    @Nullable Object[] slot = CURRENT.get();
    if (slot == null || slot[0] == null) {
      return false;
    }
    Object given = slot[0];
    slot[0] = null;
    return task == given || task.getClass() == FutureTask.class;
  }

  private static @Nullable Object[] begin(Executor pool, @Nullable Object task, Class<?> caller) {
    if (task == null
        || !Engines.inUse()
        || Explanations.areOn()
        || !isPlainPool(pool)
        || !PLAINLY_OWN.get(caller)
        || !PLAINLY_OWN.get(task.getClass())) {
      return UNUSED;
    }
    @Nullable Object[] slot = CURRENT.get();
    if (slot == null) {
      slot = new Object[1];
      CURRENT.set(slot);
    }
    slot[0] = task;
    return slot;
  }

  private static void end(@Nullable Object[] slot) {
    if (slot[0] != null) {
      slot[0] = null;
    }
  }

  /** The second is what {@code Executors.newSingleThreadExecutor} returns. */
  private static boolean isPlainPool(@Nullable Executor pool) {
    Class<?> type = pool == null ? Object.class : pool.getClass();
    return type == ThreadPoolExecutor.class
        || (type.getClassLoader() == null
            && (type.getName().endsWith("$AutoShutdownDelegatedExecutorService")
                || type.getName().endsWith("$FinalizableDelegatedExecutorService")));
  }
}
