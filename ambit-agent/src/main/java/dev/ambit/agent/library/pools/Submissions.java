package dev.ambit.agent.library.pools;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.runtime.Engines;
import org.jspecify.annotations.Nullable;

/**
 * The contexts under which one task object is queued in one pool, oldest first. It is its own key
 * in the {@link QueuedContexts}, by the task's identity. Guarded by its own monitor.
 */
final class Submissions {
  /** One submission. It is recorded before the queue is offered the task, and settled after. */
  static final class Submission {
    final Submissions owner;
    final Object captured;
    boolean queued;
    boolean gone;

    /** Its rejection handler has returned, and may have queued it. */
    boolean handled;

    @Nullable Submission next;

    Submission(Submissions owner, Object captured) {
      this.owner = owner;
      this.captured = captured;
    }
  }

  final Object task;
  @Nullable Submission first;
  @Nullable Submission last;
  int queued;

  /** Whether its submissions have had different contexts. */
  boolean mixed;

  /** Once empty it leaves the records, and a new one takes its place. */
  boolean retired;

  Submissions(Object task) {
    this.task = task;
  }

  Submission add(Object captured) {
    Submission submission = new Submission(this, captured);
    if (last == null) {
      first = submission;
    } else {
      mixed |= !Engines.same(last.captured, captured);
      last.next = submission;
    }
    last = submission;
    return submission;
  }

  /**
   * Returns the submission that a task from the queue belongs to. An unsettled one may yet be
   * refused, so it is the answer only if there is no other.
   */
  @Nullable Submission next() {
    Submission handled = null;
    for (Submission submission = first; submission != null; submission = submission.next) {
      if (submission.queued) {
        return submission;
      }
      handled = handled == null && submission.handled ? submission : handled;
    }
    return first == last ? first : handled;
  }

  void remove(Submission submission) {
    Submission before = null;
    for (Submission other = first; other != submission; other = requireNonNull(other).next) {
      before = other;
    }
    if (before == null) {
      first = submission.next;
    } else {
      before.next = submission.next;
    }
    last = last == submission ? before : last;
    queued -= submission.queued ? 1 : 0;
    submission.gone = true;
    retired = first == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Submissions submissions && submissions.task == task;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(task);
  }
}
