package dev.ambit.spring.internal.hosts.dbscheduler;

import com.github.kagkarlsson.scheduler.CurrentlyExecuting;
import com.github.kagkarlsson.scheduler.event.AbstractSchedulerListener;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.spring.internal.lifespan.FailedWork;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Gives the thread a failed run's context back, for the log line and the failure handler that
 * follow, until the scheduler says that the run is complete.
 */
final class FailedRuns extends AbstractSchedulerListener {
  private static final ContextVar<Frame> SHOWN = ContextVar.named("ambit.failedRun");

  /** A scheduler that was built without this listener would never take the context off again. */
  private final Set<CurrentlyExecuting> announced =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  @Override
  public void onExecutionStart(CurrentlyExecuting run) {
    announced.add(run);
  }

  void show(CurrentlyExecuting run, Throwable failure) {
    Context left = announced.remove(run) ? FailedWork.contextOf(failure) : null;
    if (left != null) {
      SHOWN.set(left.enter());
    }
  }

  @Override
  public void onExecutionComplete(ExecutionComplete run) {
    if (SHOWN.isBound()) {
      SHOWN.get().close();
    }
  }
}
