package dev.ambit.boundary.internal;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.internal.Log;
import dev.ambit.lifespan.Admission;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.overdue.internal.WorkMark;
import dev.ambit.scope.internal.Lease;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One admitted request, call, message or run of a job. It counts as in flight until it has ended
 * and its request scope has closed, so shutdown waits for the tasks that hold that scope.
 */
public final class UnitOfWork {
  private final Object label;
  private final RunningLifespan lifespan;
  private final Admission admission;
  private final @Nullable Lease scope;
  private Context context = Context.empty();

  // Each list is replaced, never changed. Most work has nothing in any.
  private volatile List<Consumer<Throwable>> onFailure = List.of();
  private volatile List<Runnable> onEnd = List.of();
  private volatile List<Runnable> onClose = List.of();
  private volatile boolean ended;
  private volatile boolean idle;

  UnitOfWork(Object label, RunningLifespan lifespan, Admission admission, @Nullable Lease scope) {
    this.label = label;
    this.lifespan = lifespan;
    this.admission = admission;
    this.scope = scope;
    if (scope != null) {
      scope.afterClose(this::closed);
    }
  }

  void beginFrom(Context start) {
    context = scope == null ? start : scope.activateIn(start);
    WorkMark mark = OverdueWork.begin(label, lifespan.state());
    if (mark != null) {
      context = mark.addTo(context);
      whenEnded(mark::end);
    }
  }

  void show(BoundaryListener listener, @Nullable Object origin) {
    logging(() -> context = listener.begun(this, origin));
  }

  /** Returns the context to begin the work from. */
  public Context context() {
    return context;
  }

  /** Has {@code action} told of each {@link #failed} call, on that caller's thread. */
  public synchronized void whenFailed(Consumer<Throwable> action) {
    onFailure = plus(onFailure, action);
  }

  /** Runs {@code action} when the work ends, in its last context and before its scope closes. */
  public synchronized void whenEnded(Runnable action) {
    onEnd = plus(onEnd, action);
  }

  /** Runs {@code action} once the scope has closed, while the work still counts as in flight. */
  public synchronized void whenClosed(Runnable action) {
    onClose = plus(onClose, action);
  }

  /** Reports an exception that is leaving the work. Call it in the context that it is leaving. */
  public void failed(Throwable failure) {
    for (Consumer<Throwable> action : onFailure) {
      logging(() -> action.accept(failure));
    }
  }

  /** Runs a part of the work in the current context, and reports what it throws. */
  public <R extends @Nullable Object, X extends Throwable> R watching(Operation<R, X> part)
      throws X {
    try {
      return part.call();
    } catch (Throwable failure) {
      failed(failure);
      throw failure;
    }
  }

  /** Says that the work found nothing to do, so that it is not worth keeping a record of. */
  void markIdle() {
    idle = true;
  }

  public boolean wasIdle() {
    return idle;
  }

  public boolean belongsTo(RunningLifespan application) {
    return lifespan == application;
  }

  /** Tells whether ending the work may run code, which needs its last context. */
  public boolean hasCleanup() {
    return !onEnd.isEmpty() || !onClose.isEmpty() || (scope != null && scope.hasCleanup());
  }

  public boolean hasEnded() {
    return ended;
  }

  /**
   * Ends the work, from any thread. A second call does nothing. What fails is logged, since the
   * transport has nobody to tell.
   *
   * @param last the context in which its components are closed
   */
  public void end(Context last) {
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
    }
    if (!hasCleanup() && scope != null && scope.endIfNoCleanup()) {
      return;
    }
    boolean[] entered = {false};
    logging(
        () ->
            last.run(
                () -> {
                  entered[0] = true;
                  finish();
                }));
    if (!entered[0]) {
      finish(); // a bridge refused the context, and the work must not stay in flight for that
    }
  }

  private void finish() {
    onEnd.forEach(this::logging);
    if (scope == null) {
      closed();
      return;
    }
    try {
      scope.end();
    } catch (RuntimeException e) {
      Log.error("The request scope of " + label + " did not close cleanly.", e);
    }
  }

  private void closed() {
    try (admission) {
      onClose.forEach(this::logging);
    }
  }

  private void logging(Runnable action) {
    try {
      action.run();
    } catch (Throwable failure) {
      Log.error("An action at the boundary of " + label + " failed.", failure);
    }
  }

  private static <T> List<T> plus(List<T> actions, T action) {
    List<T> all = new ArrayList<>(actions.size() + 1);
    all.addAll(actions);
    all.add(action);
    return all;
  }

  @Override
  public String toString() {
    return label.toString();
  }
}
