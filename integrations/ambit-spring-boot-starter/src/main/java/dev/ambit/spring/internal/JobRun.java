package dev.ambit.spring.internal;

import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.Boundary;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.SchedulingAwareRunnable;

/** A task whose every run is a unit of work. It keeps nothing of whoever scheduled it. */
public record JobRun(Supplier<Boundary> boundary, Runnable task)
    implements SchedulingAwareRunnable {
  /** One task may pass two covered schedulers, with Spring Security's wrapper between them. */
  private static final ContextVar<Thread> RUNNING_ON = ContextVar.named("ambit.job");

  public static Runnable of(Supplier<Boundary> boundary, Runnable task) {
    return task instanceof JobRun ? task : new JobRun(boundary, task);
  }

  @Override
  public void run() {
    if (RUNNING_ON.isBound() && RUNNING_ON.get() == Thread.currentThread()) {
      task.run();
      return;
    }
    boundary
        .get()
        .enter(this, start -> start.with(RUNNING_ON, Thread.currentThread()))
        .callAndClose(
            () -> {
              task.run();
              return task;
            });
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
