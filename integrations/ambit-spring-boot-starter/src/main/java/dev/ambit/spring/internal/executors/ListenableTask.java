package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.Frame;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Keeps the context of a task that is a future, as Guava's are, from reaching its listeners, which
 * other requests may have added. Its own listener is the first, and hides the context from the
 * rest.
 */
final class ListenableTask implements Runnable {
  private static final ClassValue<Optional<Method>> ADD_LISTENER =
      new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> task) {
          return ClassUtils.getAllInterfacesForClassAsSet(task).stream()
              .filter(Future.class::isAssignableFrom)
              .flatMap(
                  type ->
                      Stream.ofNullable(
                          ClassUtils.getMethodIfAvailable(
                              type, "addListener", Runnable.class, Executor.class)))
              .findFirst();
        }
      };

  private final Runnable task;
  private volatile @Nullable Thread runner;
  private @Nullable Frame hidden;

  private ListenableTask(Runnable task) {
    this.task = task;
  }

  static boolean isOne(Object task) {
    return task instanceof RunnableFuture<?> && ADD_LISTENER.get(task.getClass()).isPresent();
  }

  static Runnable confined(Runnable task) {
    ListenableTask confined = new ListenableTask(task);
    ReflectionUtils.invokeMethod(
        ADD_LISTENER.get(task.getClass()).orElseThrow(),
        task,
        (Runnable) confined::completed,
        (Executor) Runnable::run);
    return confined;
  }

  private void completed() {
    if (runner == Thread.currentThread()) {
      hidden = Context.empty().enter();
    }
  }

  @Override
  public void run() {
    runner = Thread.currentThread();
    try {
      task.run();
    } finally {
      runner = null;
      if (hidden != null) {
        hidden.close();
      }
    }
  }
}
