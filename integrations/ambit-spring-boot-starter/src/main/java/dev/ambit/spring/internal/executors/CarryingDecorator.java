package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.scope.HeldTask;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.Fields;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Carries the context through a ThreadPoolTaskExecutor or a SimpleAsyncTaskExecutor. */
final class CarryingDecorator implements TaskDecorator {
  private final Object executor;
  private final BooleanSupplier detached;
  private final boolean strictFutures;
  private final @Nullable TaskDecorator users;

  CarryingDecorator(Object executor, BooleanSupplier detached, boolean strictFutures) {
    this.executor = executor;
    this.detached = detached;
    this.strictFutures = strictFutures;
    this.users = (TaskDecorator) Fields.get(executor, "taskDecorator");
  }

  void install() {
    if (executor instanceof ThreadPoolTaskExecutor pool) {
      pool.setTaskDecorator(this);
      RejectedExecutionHandler handler =
          (RejectedExecutionHandler) requireNonNull(Fields.get(pool, "rejectedExecutionHandler"));
      pool.setRejectedExecutionHandler((task, threads) -> reject(handler, task, threads));
    } else {
      ((SimpleAsyncTaskExecutor) executor).setTaskDecorator(this);
    }
  }

  @Override
  public Runnable decorate(Runnable task) {
    if (detached.getAsBoolean() || Submitter.servesEverybody(task)) {
      return Context.empty().wrap(decorated(task));
    }
    Runnable work = task;
    if (strictFutures && StageTasks.isOrHoldsOne(task)) {
      work =
          Submitter.of(task) == Submitter.UNKNOWN
              ? Context.empty().wrap(task)
              : StageTasks.confinedIfOne(task);
    }
    return Scopes.CURRENT.isBound()
        ? Scopes.CURRENT.get().holdFor(decorated(work))
        : Context.capture().wrap(decorated(work));
  }

  private Runnable decorated(Runnable task) {
    return users == null ? task : users.decorate(task);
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
}
