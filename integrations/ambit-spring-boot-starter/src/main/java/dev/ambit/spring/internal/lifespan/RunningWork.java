package dev.ambit.spring.internal.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.WorkFrame;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.EngineAccess;
import dev.ambit.spi.internal.Captures;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The job or message that a thread is running, and the variables that it had where it threw. */
public final class RunningWork {
  private static final ContextVar<@Nullable RunningWork> CURRENT =
      ContextVar.<@Nullable RunningWork>withDefault("ambit.running", null);

  static {
    EngineAccess.frameFailing = RunningWork::leaving;
  }

  private final Thread thread = Thread.currentThread();
  private @Nullable RunningWork outer = own();
  private @Nullable WorkFrame frame;
  private @Nullable Throwable thrown;
  private @Nullable Context thrownIn;

  /** What a unit of work inside this one had when it ended with {@link #thrown}. */
  private @Nullable Context leftInside;

  private RunningWork() {}

  /** Begins a unit of work on the calling thread. */
  static RunningWork begin(Boundaries boundaries, Object label, UnaryOperator<Context> prepare) {
    RunningWork work = new RunningWork();
    work.frame = boundaries.enter(label, start -> prepare.apply(start).with(CURRENT, work));
    return work;
  }

  /** Reports an exception that a host has caught inside the calling thread's work. */
  public static void report(Throwable failure) {
    RunningWork work = own();
    if (work != null) {
      requireNonNull(work.frame).failed(failure);
    }
  }

  /** Says that the calling thread's work found nothing to do. */
  public static void markIdle() {
    RunningWork work = own();
    if (work != null) {
      requireNonNull(work.frame).markIdle();
    }
  }

  /** Tells whether the calling thread is running a job or a message, and not a task of one. */
  public static boolean isInProgress() {
    return own() != null;
  }

  /** Returns null in a task of that work, too. */
  private static @Nullable RunningWork own() {
    RunningWork work = CURRENT.get();
    return work != null && work.thread == Thread.currentThread() && work.frame != null
        ? work
        : null;
  }

  /** Keeps the innermost frame that an exception leaves. */
  private static void leaving(Throwable failure) {
    RunningWork work = own();
    if (work == null) {
      return;
    }
    if (!work.isCausedByThrown(failure)) {
      work.thrown = failure;
      work.thrownIn = null;
      work.leftInside = null;
    }
    if (work.thrownIn == null) {
      work.thrownIn = Captures.bindings();
    }
  }

  /**
   * Reports an exception that ends the work, and keeps its context for the host's error handler.
   */
  public void failed(Throwable failure) {
    boolean seen = isCausedByThrown(failure);
    Context bindings = seen && thrownIn != null ? thrownIn : Captures.bindings();
    Context left =
        seen && leftInside != null
            ? FailedWork.addedTo(bindings, leftInside)
            : Captures.withBridged(bindings, CaptureReason.PAUSE);
    FailedWork.note(failure, left);
    if (outer != null) {
      outer.thrown = failure;
      outer.thrownIn = null;
      outer.leftInside = left;
    }
    requireNonNull(frame).failed(failure);
  }

  /** Ends the work, and leaves the thread as it was found. */
  public void end() {
    WorkFrame open = requireNonNull(frame);
    // Tasks, and whoever keeps the exception, may keep this.
    frame = null;
    thrown = null;
    thrownIn = null;
    leftInside = null;
    outer = null;
    open.close();
  }

  private boolean isCausedByThrown(Throwable failure) {
    return FailedWork.withCauses(failure).anyMatch(cause -> cause == thrown);
  }
}
