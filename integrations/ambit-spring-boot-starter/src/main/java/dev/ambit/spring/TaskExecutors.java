package dev.ambit.spring;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.scope.HeldTask;
import dev.ambit.scope.Scopes;
import java.util.List;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Has every task executor bean carry the context and hold the scopes, around any decorator that it
 * has. A decorator bean would not do: Boot 3 applies none if there are two.
 */
final class TaskExecutors implements InstantiationAwareBeanPostProcessor {
  /** The singletons that this request has begun to make, as lazy ones are made. */
  private static final ContextVar<List<String>> SINGLETONS =
      ContextVar.withDefault("ambit.singletons", List.of());

  private final ConfigurableListableBeanFactory beans;
  private final List<String> detached;

  TaskExecutors(ConfigurableListableBeanFactory beans, List<String> detached) {
    for (String name : detached) {
      if (!beans.containsBeanDefinition(name)) {
        throw new IllegalArgumentException(
            "ambit.task-executors.detached names '"
                + name
                + "', which is no bean. Give the executor's bean name, not an alias.");
      }
    }
    this.beans = beans;
    this.detached = detached;
  }

  @Override
  public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
    if (Scopes.CURRENT.isBound()
        && beans.containsBeanDefinition(name)
        && beans.getMergedBeanDefinition(name).isSingleton()) {
      SINGLETONS.set(
          Stream.concat(
                  SINGLETONS.get().stream().filter(beans::isCurrentlyInCreation), Stream.of(name))
              .toList());
    }
    return null;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean instanceof ThreadPoolTaskExecutor pool) {
      pool.setTaskDecorator(around(pool, name));
      RejectedExecutionHandler handler =
          (RejectedExecutionHandler) requireNonNull(field(pool, "rejectedExecutionHandler"));
      pool.setRejectedExecutionHandler((task, executor) -> reject(handler, task, executor));
    } else if (bean instanceof SimpleAsyncTaskExecutor threads
        && !(bean instanceof TaskScheduler)) {
      threads.setTaskDecorator(around(threads, name));
    }
    return bean;
  }

  private TaskDecorator around(Object executor, String name) {
    boolean alwaysDetached = detached.contains(name);
    TaskDecorator users = (TaskDecorator) field(executor, "taskDecorator");
    return task -> {
      Runnable decorated = users == null ? task : users.decorate(task);
      if (alwaysDetached || isMakingASingleton()) {
        return Context.empty().wrap(decorated);
      }
      return Scopes.CURRENT.isBound()
          ? Scopes.CURRENT.get().holdFor(decorated)
          : Context.capture().wrap(decorated);
    };
  }

  /**
   * A worker that a singleton starts serves every request, not the one that happened to make it.
   */
  private boolean isMakingASingleton() {
    return SINGLETONS.get().stream().anyMatch(beans::isCurrentlyInCreation);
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
