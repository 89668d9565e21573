package dev.ambit.concurrent;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;

/** A task on its way to another thread. Unlike a lambda, it can be unwrapped and compared. */
class Hop implements Runnable {
  private final Context context;
  final Runnable task;

  private Hop(Context context, Runnable task) {
    this.context = context;
    this.task = task;
  }

  static Hop of(Context context, Runnable task) {
    return requireNonNull(task, "task") instanceof Comparable<?>
        ? new Ordered(context, task)
        : new Hop(context, task);
  }

  static Runnable unwrap(Runnable task) {
    return task instanceof Hop hop ? hop.task : task;
  }

  @Override
  public final void run() {
    context.run(task);
  }

  @Override
  public final String toString() {
    return task.toString();
  }

  /** Keeps a comparable task's place in a priority queue. */
  @SuppressWarnings("ComparableType") // the queue may also hold tasks that were not wrapped
  private static final class Ordered extends Hop implements Comparable<Runnable> {
    Ordered(Context context, Runnable task) {
      super(context, task);
    }

    @Override
    @SuppressWarnings("unchecked") // as unchecked as the queue's own comparison would be
    public int compareTo(Runnable other) {
      return ((Comparable<Runnable>) task).compareTo(unwrap(other));
    }
  }
}
