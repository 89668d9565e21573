package dev.ambit.spi.internal;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import org.jspecify.annotations.Nullable;

/**
 * A call that gives an executor a task whose context Ambit has already decided on. Whatever the
 * task passes on its way, such as a second executor or Micrometer's wrapper, must not decide again.
 */
public final class Submission {
  private static final ContextVar<@Nullable Submission> CURRENT =
      ContextVar.<@Nullable Submission>withDefault("ambit.submission", null);

  /** Whether the task was given its submitter's context. */
  public final boolean carries;

  /** A capture made during the call outlasts it. */
  private volatile boolean inProgress = true;

  private Submission(boolean carries) {
    this.carries = carries;
  }

  public static <R extends @Nullable Object, X extends Throwable> R make(
      boolean carries, Operation<R, X> call) throws X {
    Submission submission = new Submission(carries);
    try {
      return CURRENT.callWith(submission, call);
    } finally {
      submission.inProgress = false;
    }
  }

  /** Returns the one that the calling thread is making, if any. */
  public static @Nullable Submission current() {
    Submission submission = CURRENT.get();
    return submission != null && submission.inProgress ? submission : null;
  }
}
