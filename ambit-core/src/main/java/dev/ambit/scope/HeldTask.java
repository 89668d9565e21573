package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.Log;
import java.lang.ref.Cleaner;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A task with its submitter's context, and a hold on that one's scopes. The hold goes when the task
 * has run, is abandoned, or is garbage collected.
 *
 * @see Scopes#holdFor
 */
public final class HeldTask implements Runnable {
  /** The only way to learn that an executor has dropped a task in silence. */
  private static final Cleaner DROPPED = Cleaner.create();

  final Runnable task;
  private final Release release;
  private final Cleaner.Cleanable cleanable;

  HeldTask(Scopes scopes, Runnable task) {
    this.task = requireNonNull(task, "task");
    Context context = Context.capture();
    Hold hold = scopes.hold();
    release = new Release(hold.activateIn(context), hold);
    cleanable = DROPPED.register(this, release);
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
    Context context = release.context;
    Hold hold = release.take();
    cleanable.clean();
    try {
      context.run(task);
    } finally {
      Release.close(context, hold);
    }
  }

  /** Releases the hold, unless the task has started. */
  public void abandon() {
    cleanable.clean();
  }

  /** Returns a way to {@link #abandon} that does not keep this reachable. */
  Cleaner.Cleanable abandoner() {
    return cleanable;
  }

  @Override
  public String toString() {
    return task.toString();
  }

  private static final class Release implements Runnable {
    final Context context;
    private final AtomicReference<@Nullable Hold> hold;

    Release(Context context, Hold hold) {
      this.context = context;
      this.hold = new AtomicReference<@Nullable Hold>(hold);
    }

    @Nullable Hold take() {
      return hold.getAndSet(null);
    }

    @Override
    public void run() {
      close(context, take());
    }

    /**
     * Nobody is waiting for the outcome of a cleanup that a task's end sets off, so it is logged.
     */
    static void close(Context context, @Nullable Hold hold) {
      if (hold != null) {
        try {
          context.run(hold::close);
        } catch (ScopeException e) {
          Log.error("A scope that a task had held did not close cleanly.", e);
        }
      }
    }
  }
}
