package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spi.internal.Submission;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;

/**
 * One call that gives an executor tasks: what is decided for each, and the holds that are taken.
 */
final class HandOver {
  private final Carrier carrier;
  private final boolean timer;
  private final boolean detached;

  /** That of another executor bean, which is passing its task to this one. */
  private final @Nullable Submission outer = Submission.current();

  private boolean carries;

  /** In order, one for each task that was wrapped. */
  final List<HeldContext> holds = new ArrayList<>(1);

  HandOver(Carrier carrier, boolean timer) {
    this.carrier = carrier;
    this.timer = timer;
    detached = carrier.detached || SharedSetUp.isInProgress();
  }

  /**
   * Returns what to give the executor in place of {@code submitted}.
   *
   * @param source decides whose it is: the task itself, or the one in its future
   * @param users a decorator to apply inside Ambit's wrapper. It is not applied to a task that is
   *     returned as it is
   * @param arrival for a task that has its submitter's context
   */
  Object wrap(
      Object submitted,
      Object source,
      boolean runnable,
      @Nullable TaskDecorator users,
      Arrival arrival) {
    if (CarriedTask.behind(submitted) != null && !detached) {
      return submitted;
    }
    if (detached || (outer != null && outer.carries && arrival == Arrival.REPLACING)) {
      return wrap(submitted, submitted, runnable, users, nobody(), arrival);
    }
    if (outer != null) {
      return submitted;
    }
    Object inner = SecurityWrappers.beneath(submitted);
    HeldContext completing = StageTasks.wasWaiting(inner) ? Completion.holdForStage() : null;
    if (completing != null) {
      return wrap(submitted, submitted, runnable, users, completing, Arrival.TIDYING);
    }
    // The agent knows who added a stage.
    Ownership ownership =
        Captures.areByAgent() && StageTasks.isOne(inner) ? null : carrier.decide(source);
    if (ownership == null
        || (ownership.rule() == Ownership.Rule.STAGE && !TaskWrappers.hasOwnType(submitted))) {
      // Its function may have a context of its own, and then needs the scopes.
      return wrap(submitted, submitted, runnable, users, Holds.forTask(), Arrival.TIDYING);
    }
    if (!ownership.rule().carries) {
      return arrival == Arrival.ADDING
              && !Captures.areByAgent()
              && !TaskWrappers.hasOwnType(submitted)
          ? wrap(submitted, submitted, runnable, users, nobody(), Arrival.TIDYING)
          : submitted;
    }
    HeldContext held =
        carrier.bridges.capturing(
            () ->
                timer
                    ? Timers.capture(source)
                    : source instanceof AsyncCall call
                        ? Holds.forTask(Captures.forCallOf(call.target))
                        : Holds.forTask());
    Object wrapped;
    if (isConfined(inner, ownership)) {
      Arrival inside = users == null && inner == submitted ? arrival : Arrival.ADDING;
      Runnable confined =
          inner instanceof AsyncCall call
              ? call.confined(held, inside)
              : StageTasks.confined((Runnable) inner, held, inside);
      wrapped =
          wrap(
              SecurityWrappers.with(submitted, confined),
              submitted,
              true,
              users,
              held,
              arrival == Arrival.REPLACING ? Arrival.CLEARING : Arrival.TIDYING);
    } else if (carrier.strict && ListenableTask.isOne(submitted) && !Captures.areByAgent()) {
      wrapped =
          wrap(
              ListenableTask.confined((Runnable) submitted), submitted, true, users, held, arrival);
    } else {
      wrapped = wrap(submitted, submitted, runnable, users, held, arrival);
    }
    carries |= wrapped != submitted;
    return wrapped;
  }

  /**
   * Tells whether a task completes a future, and must keep its context from that future's stages.
   */
  private boolean isConfined(Object task, Ownership ownership) {
    return task instanceof AsyncCall
        ? carrier.strict && !Captures.areByAgent()
        : StageTasks.isOne(task)
            && (carrier.strict || ownership.rule() == Ownership.Rule.FOR_ITS_CALLER);
  }

  private Object wrap(
      Object task,
      Object submitted,
      boolean runnable,
      @Nullable TaskDecorator users,
      HeldContext held,
      Arrival arrival) {
    holds.add(held);
    Object decorated =
        users == null ? task : Submission.make(false, () -> users.decorate((Runnable) task));
    Object wrapped = carrier.wrappers.get().wrap(decorated, submitted, runnable, held, arrival);
    if (wrapped == null) {
      holds.remove(held);
      held.abandon();
      carrier.cannotWrap(decorated);
    }
    return wrapped == null ? submitted : wrapped;
  }

  /** Makes the executor's call. */
  @Nullable Object make(Operation<@Nullable Object, Throwable> call) throws Throwable {
    Operation<@Nullable Object, Throwable> decided =
        carrier.runsTasksItself || outer != null ? call : () -> Submission.make(carries, call);
    return detached ? SharedSetUp.during(decided) : decided.call();
  }

  void abandon() {
    holds.forEach(HeldContext::abandon);
  }

  static HeldContext nobody() {
    return new HeldContext(Context.empty(), null);
  }
}
