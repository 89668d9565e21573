package dev.ambit.boundary.internal;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.Operation;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.internal.Captures;
import org.jspecify.annotations.Nullable;

/** A unit of work that runs from start to end on one thread, such as a message or a job's run. */
public final class WorkFrame implements Frame {
  private final @Nullable UnitOfWork work;
  private final Frame frame;

  WorkFrame(@Nullable UnitOfWork work) {
    this.work = work;
    Context start = work == null ? Captures.beginning(Context.empty()) : work.context();
    try {
      frame = start.enter();
    } catch (Throwable failure) {
      if (work != null) {
        work.end(start);
      }
      throw failure;
    }
  }

  public boolean isAdmitted() {
    return work != null;
  }

  public void failed(Throwable failure) {
    if (work != null) {
      work.failed(failure);
    }
  }

  /** Says that the work found nothing to do, as a poll may. */
  public void markIdle() {
    if (work != null) {
      work.markIdle();
    }
  }

  /** Runs {@code action} as the work ends. Work that was not admitted has no end to wait for. */
  public void whenEnded(Runnable action) {
    if (work == null) {
      action.run();
    } else {
      work.whenEnded(action);
    }
  }

  /** Runs the whole of the work, and ends it. */
  public <R extends @Nullable Object, X extends Throwable> R callAndClose(Operation<R, X> body)
      throws X {
    try (WorkFrame self = this) {
      return work == null ? body.call() : work.watching(body);
    }
  }

  /** Ends the work, and leaves the thread as it was found. */
  @Override
  public void close() {
    try (frame) {
      if (work != null) {
        work.end(Captures.withBridged(Captures.bindings(), CaptureReason.PAUSE));
      }
    }
  }
}
