package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.hold.internal.HeldContext;
import java.lang.ref.Cleaner;
import java.util.concurrent.Executor;

/**
 * A task with its submitter's context, and a hold on that one's scopes. The hold goes when the task
 * has run, is abandoned, or is garbage collected.
 *
 * @see Scopes#holdFor
 */
public final class HeldTask implements Runnable {
  final Runnable task;
  private final HeldContext held;

  HeldTask(Scopes scopes, Runnable task) {
    this.task = requireNonNull(task, "task");
    held = new HeldContext(Context.capture(), scopes.hold().forTask());
  }

  /** Gives the task to {@code executor}, and releases the hold if that refuses it. */
  void submitTo(Executor executor) {
    try {
      executor.execute(this);
    } catch (Throwable refused) {
      abandon();
      throw refused;
    }
  }

  @Override
  public void run() {
    held.run(task);
  }

  /** Releases the hold, unless the task has started. */
  public void abandon() {
    held.abandon();
  }

  /** Returns a way to {@link #abandon} that does not keep this reachable. */
  Cleaner.Cleanable abandoner() {
    return held.abandoner();
  }

  @Override
  public String toString() {
    return task.toString();
  }
}
