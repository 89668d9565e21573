package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.hold.internal.Holds;
import dev.ambit.scope.Scopes;
import dev.ambit.spring.internal.Fields;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Carries the context through a ThreadPoolTaskExecutor or a SimpleAsyncTaskExecutor. */
final class CarryingDecorator implements TaskDecorator {
  private final Object executor;
  private final BooleanSupplier detached;
  private final boolean strictFutures;
  private volatile @Nullable TaskDecorator users;

  /** Whether the pool has code of the application's that sees its tasks. */
  private boolean inspects;

  CarryingDecorator(Object executor, BooleanSupplier detached, boolean strictFutures) {
    this.executor = executor;
    this.detached = detached;
    this.strictFutures = strictFutures;
  }

  void install() {
    stayOutermost();
    // A mock has no handler.
    if (executor instanceof ThreadPoolTaskExecutor pool
        && Fields.get(pool, "rejectedExecutionHandler")
            instanceof RejectedExecutionHandler handler) {
      inspects = TaskWrappers.isOwn(pool) || TaskWrappers.isOwn(handler);
      RejectedExecutionHandler releasing = Discards.releasing(handler, Discards::abandon);
      pool.setRejectedExecutionHandler(
          (task, threads) -> {
            try {
              releasing.rejectedExecution(task, threads);
              if (handler.getClass() == ThreadPoolExecutor.DiscardOldestPolicy.class) {
                Discards.abandon(task); // it was submitted again, and so has a second hold
              }
            } catch (RuntimeException refused) {
              Discards.abandon(task);
              throw refused;
            }
          });
    }
  }

  /** Goes around whatever decorator the executor has now. */
  void stayOutermost() {
    TaskDecorator current = (TaskDecorator) Fields.get(executor, "taskDecorator");
    if (current != this) {
      users = current;
      Fields.set(executor, "taskDecorator", this);
    }
  }

  @Override
  public Runnable decorate(Runnable task) {
    boolean owned = !detached.getAsBoolean() && !Submitter.servesEverybody(task);
    Runnable work = task;
    if (owned && strictFutures && StageTasks.isOrHoldsOne(task)) {
      work =
          Submitter.of(task) == Submitter.UNKNOWN
              ? Context.empty().wrap(task)
              : StageTasks.confinedIfOne(task);
    }
    TaskDecorator inner = users;
    Runnable decorated = inner == null ? work : inner.decorate(work);
    if (inspects && TaskWrappers.isTyped(decorated, Runnable.class)) {
      return TaskWrappers.lookingAlike(decorated, owned ? Holds.forTask() : Submissions.nobody());
    }
    if (!owned) {
      return Context.empty().wrap(decorated);
    }
    return Scopes.CURRENT.isBound()
        ? Scopes.CURRENT.get().holdFor(decorated)
        : Context.capture().wrap(decorated);
  }
}
