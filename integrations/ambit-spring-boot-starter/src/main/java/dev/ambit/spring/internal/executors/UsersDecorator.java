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
  private volatile @Nullable TaskDecorator replacement;

  private record Replacement(UsersDecorator owner, TaskDecorator decorator)
      implements TaskDecorator {
    @Override
    public Runnable decorate(Runnable task) {
      return decorator.decorate(task);
    }
  }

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

  void replaceWith(TaskDecorator ambits) {
    replacement = new Replacement(this, ambits);
    takeOver();
  }

  /** Returns the application's decorator as it is now, since that may be set at any time. */
  @Nullable TaskDecorator takeOver() {
    if (field.get(executor) != replacement) {
      synchronized (this) {
        TaskDecorator current = (TaskDecorator) field.get(executor);
        if (current != replacement) {
          users = current instanceof Replacement earlier ? earlier.owner.users : current;
          field.set(executor, replacement);
        }
      }
    }
    return users;
  }

  /** Decides on a task that the executor is decorating, and returns what it is to run. */
  Runnable carry(Runnable task, Carrier carrier, Arrival arrival) {
    return applyUnlessCarried(
        (Runnable) new HandOver(carrier, false).wrap(task, task, true, users, arrival));
  }

  /** Applies it to a task that Ambit has left as it is. */
  Runnable applyUnlessCarried(Runnable task) {
    TaskDecorator own = users;
    return own == null || CarriedTask.behind(task) != null
        ? task
        : Submission.make(false, () -> own.decorate(task));
  }
}
