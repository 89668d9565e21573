package dev.ambit.spring.internal.executors;

import dev.ambit.spi.internal.Submission;
import dev.ambit.spring.internal.PrivateMember;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;

/**
 * The application's decorator on one of Spring's executors. Ambit applies it itself, inside its own
 * wrapper.
 */
final class UsersDecorator {
  private final Object executor;
  private final PrivateMember field;
  private volatile @Nullable TaskDecorator users;
  private volatile @Nullable TaskDecorator installed;

  UsersDecorator(Object executor, Class<?> type) {
    this.executor = executor;
    field =
        PrivateMember.field(
            type,
            "taskDecorator",
            TaskDecorator.class,
            "its decorator runs outside the task's context");
  }

  boolean canBeRead() {
    return field.exists();
  }

  /**
   * Returns the application's decorator as it is now, and leaves {@code replacement} in its place.
   */
  @Nullable TaskDecorator takeOver(TaskDecorator replacement, boolean evenIfNone) {
    if (field.get(executor) != installed || (evenIfNone && installed == null)) {
      synchronized (this) {
        Object current = field.get(executor);
        if (current != replacement) {
          users = (TaskDecorator) current;
          TaskDecorator next = current == null && !evenIfNone ? null : replacement;
          field.set(executor, next);
          installed = next;
        }
      }
    }
    return users;
  }

  @Nullable TaskDecorator get() {
    return users;
  }

  /** Applies it to a task that Ambit has left as it is. */
  Runnable applyUnlessCarried(Runnable task) {
    TaskDecorator own = users;
    return own == null || CarriedTask.behind(task) != null
        ? task
        : Submission.make(false, () -> own.decorate(task));
  }
}
