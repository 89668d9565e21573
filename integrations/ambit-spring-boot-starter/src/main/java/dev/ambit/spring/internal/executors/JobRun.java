package dev.ambit.spring.internal.executors;

import dev.ambit.ContextVar;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.FailedWork;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.support.TaskUtils;
import org.springframework.util.ErrorHandler;

/**
 * A task whose every run is a unit of work. It keeps nothing of whoever scheduled it.
 *
 * @param logsFailure whether it logs what the task throws, in place of a scheduler that would do no
 *     more than that
 */
record JobRun(Boundaries boundaries, Runnable task, boolean logsFailure)
    implements SchedulingAwareRunnable {
  /** One task may pass two covered schedulers, with Spring Security's wrapper between them. */
  private static final ContextVar<Thread> RUNNING_ON = ContextVar.named("ambit.job");

  private static final ErrorHandler LOG =
      FailedWork.shownTo(ErrorHandler.class, TaskUtils.LOG_AND_SUPPRESS_ERROR_HANDLER);

  static JobRun of(Boundaries boundaries, Runnable task, boolean logsFailure) {
    boundaries.expectWork();
    return new JobRun(boundaries, task instanceof JobRun job ? job.task : task, logsFailure);
  }

  @Override
  public void run() {
    if (RUNNING_ON.isBound() && RUNNING_ON.get() == Thread.currentThread()) {
      task.run();
      return;
    }
    try {
      boundaries.call(
          this,
          start -> start.with(RUNNING_ON, Thread.currentThread()),
          () -> {
            task.run();
            return task;
          });
    } catch (Throwable failure) {
      if (!logsFailure) {
        throw failure;
      }
      LOG.handleError(failure);
    }
  }

  @Override
  public boolean isLongLived() {
    return task instanceof SchedulingAwareRunnable aware && aware.isLongLived();
  }

  /** Names the scheduler that {@code @Scheduled} asked for. */
  @Override
  public @Nullable String getQualifier() {
    return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
  }

  @Override
  public String toString() {
    return task.getClass().isHidden()
        ? "a task in " + task.getClass().getNestHost().getName()
        : task.toString();
  }
}
