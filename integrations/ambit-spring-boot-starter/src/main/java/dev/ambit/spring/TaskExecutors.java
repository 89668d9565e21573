package dev.ambit.spring;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.scope.HeldTask;
import dev.ambit.scope.Scopes;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Has every task executor bean carry the context and hold the scopes, around any decorator that it
 * has. A decorator bean would not do: Boot 3 applies none if there are two.
 */
final class TaskExecutors implements BeanPostProcessor {
  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool) {
      pool.setTaskDecorator(around(pool));
      RejectedExecutionHandler handler =
          (RejectedExecutionHandler) requireNonNull(field(pool, "rejectedExecutionHandler"));
      pool.setRejectedExecutionHandler((task, executor) -> reject(handler, task, executor));
    } else if (bean instanceof SimpleAsyncTaskExecutor threads
        && !(bean instanceof TaskScheduler)) {
      threads.setTaskDecorator(around(threads));
    }
    return bean;
  }

  private static TaskDecorator around(Object executor) {
    TaskDecorator users = (TaskDecorator) field(executor, "taskDecorator");
    return task -> {
      Runnable decorated = users == null ? task : users.decorate(task);
      return Scopes.CURRENT.isBound()
          ? Scopes.CURRENT.get().holdFor(decorated)
          : Context.capture().wrap(decorated);
    };
  }

  private static void reject(
      RejectedExecutionHandler handler, Runnable task, ThreadPoolExecutor executor) {
    // Another handler may run or queue the task, and one that drops it leaves it to the collector.
    boolean neverRuns = handler instanceof ThreadPoolExecutor.DiscardPolicy;
    try {
      handler.rejectedExecution(task, executor);
    } catch (RuntimeException refused) {
      neverRuns = true;
      throw refused;
    } finally {
      if (neverRuns && task instanceof HeldTask held) {
        held.abandon();
      }
    }
  }

  /** These have setters only. */
  private static @Nullable Object field(Object executor, String name) {
    return new DirectFieldAccessor(executor).getPropertyValue(name);
  }
}
