package dev.ambit.agent.runtime;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call of {@code execute} that is in progress on this thread, on an executor other than the
 * JDK's.
 */
public final class ExecuteCall implements Installation.Undoable {
  private static final ThreadLocal<@Nullable ExecuteCall> CURRENT = new ThreadLocal<>();
  private static volatile boolean anyYet;

  final Object task;
  final Object captured;
  private final @Nullable ExecuteCall outer = CURRENT.get();
  private final boolean isCallers;
  private boolean pending;

  private ExecuteCall(Object task, Object captured, boolean isCallers, boolean pending) {
    this.isCallers = isCallers;
    this.task = task;
    this.captured = captured;
    this.pending = pending;
  }

  /**
   * Notes the start of a call.
   *
   * @param recorded whether the executor's run of the task is to enter {@code captured}
   */
  public static ExecuteCall begin(Object task, Object callers, Object captured, boolean recorded) {
    if (!anyYet) {
      anyYet = true;
    }
    ExecuteCall call = new ExecuteCall(task, captured, callers == captured, recorded);
    if (recorded) {
      PendingTasks.add(task, callers == captured ? Engines.held(captured) : captured);
    }
    CURRENT.set(call);
    return call;
  }

  /** Returns the innermost call. */
  public static @Nullable ExecuteCall current() {
    return anyYet ? CURRENT.get() : null;
  }

  /**
   * Returns the context with which the executor hands the task on. It may have bound something else
   * for it.
   */
  Object passOn(Object current) {
    undo();
    return isCallers ? current : captured;
  }

  /** Runs another task within the call, in that task's context. */
  public void runAnother(Object itsContext, Runnable another) {
    CURRENT.set(null);
    try {
      Engines.run(itsContext, another);
    } finally {
      CURRENT.set(this);
    }
  }

  /** Has an object that wraps the task wait in its place. */
  public void moveTo(Object wrapper) {
    if (pending) {
      undo();
      PendingTasks.add(wrapper, captured);
    }
  }

  boolean isPending() {
    return pending;
  }

  public boolean isOf(Object candidate) {
    return task == candidate;
  }

  /**
   * Forgets the task: it was refused, or has been run, or something else now carries its context.
   */
  @Override
  public void undo() {
    if (pending) {
      pending = false;
      Engines.released(Objects.requireNonNullElse(PendingTasks.claim(task), Engines.NOTHING));
    }
  }

  /** Runs the task within the call, where it has its submitter's context already. */
  public void runInPlace() {
    undo();
    CURRENT.set(null);
    try {
      ((Runnable) task).run();
    } finally {
      CURRENT.set(this);
    }
  }

  /** Ends the call. */
  @Override
  public void run() {
    CURRENT.set(outer);
  }
}
