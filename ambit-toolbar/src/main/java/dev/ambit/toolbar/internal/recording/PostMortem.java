package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.spi.internal.Captures;
import dev.ambit.toolbar.internal.FoldedStack;
import dev.ambit.toolbar.internal.Text;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the context as it was when a request's exception was thrown.
 *
 * <p>A {@code run} or {@code call} sees the exception go by, but other code may have changed the
 * context on the way there. So the latest changes are kept, and those that were made while handling
 * the exception are taken back. Every context is held softly.
 */
public final class PostMortem {
  private static final int CHANGES = 256;
  private static final int EXCEPTIONS = 32;
  private static final int TASKS = 5;
  private static final int THREADS_BASE = 4;

  /** Whose variables a failure has. */
  public enum Seen {
    WHERE_THROWN,
    /** It came as a pipeline's signal, from an operator that may have had other values. */
    WHERE_CAUGHT,
    /** Its cause came from another thread, which may have had other values. */
    WHERE_RECEIVED,
    /** The same, and that thread is known to have had none. */
    THROWN_WITHOUT_CONTEXT
  }

  /**
   * What a failed request or task keeps.
   *
   * @param identity matches its root cause without keeping that
   */
  public record Failure(
      SoftReference<Context> context,
      String type,
      String site,
      List<FoldedStack> stacks,
      List<List<String>> variables,
      Seen seen,
      String thread,
      int identity) {}

  private record Thrown(Throwable failure, Context context, Seen seen) {}

  /** Newest first. */
  private record Journal(Deque<ContextChange> changes, Deque<Thrown> thrown) {}

  private @Nullable SoftReference<Journal> journal;
  private final List<Failure> ofTasks = new ArrayList<>(0);

  /** The request until it ends, and each thread that is working for it. */
  private volatile int users = 1;

  private volatile @Nullable Failure failure;

  void contextChanges(boolean binds) {
    if (users > 0) {
      ContextChange change = ContextChange.now(binds);
      synchronized (this) {
        keep(journal().changes, change, CHANGES);
      }
    }
  }

  /** Notes an exception that is leaving the current context. */
  public void leaving(Throwable leaving) {
    trace(leaving, false);
  }

  /** Notes an exception that a pipeline has passed on as a signal. */
  public void signalled(Throwable signal) {
    trace(signal, true);
  }

  private synchronized Thrown trace(Throwable leaving, boolean signalled) {
    Journal kept = journal();
    List<Throwable> causes = Text.causes(leaving);
    Throwable root = causes.get(causes.size() - 1);
    boolean lost = causes.stream().anyMatch(LostReads::include);
    Context context = null;
    for (int i = causes.size() - 1; i >= 0 && context == null; i--) {
      for (Thrown earlier : kept.thrown) {
        if (earlier.failure == causes.get(i)) {
          return earlier;
        }
      }
      context = beforeHandling(causes.get(i), kept.changes, i == 0);
    }
    Seen seen =
        lost
            ? Seen.THROWN_WITHOUT_CONTEXT
            : context == null && signalled
                ? Seen.WHERE_CAUGHT
                : context != null || baseOf(root).equals(baseOf(leaving))
                    ? Seen.WHERE_THROWN
                    : Seen.WHERE_RECEIVED;
    Thrown thrown = new Thrown(leaving, context == null ? Captures.bindings() : context, seen);
    keep(kept.thrown, thrown, EXCEPTIONS);
    return thrown;
  }

  private static List<StackTraceElement> baseOf(Throwable failure) {
    List<StackTraceElement> frames = List.of(failure.getStackTrace());
    return frames.subList(Math.max(0, frames.size() - THREADS_BASE), frames.size());
  }

  /** Keeps the first failure of a request. Call it in the request's context. */
  void fail(RecordingData recording, Throwable cause) {
    if (failure == null) {
      failure = describe(recording, cause, true);
    }
  }

  /** Keeps the first few exceptions that end the request's tasks. Call it in the task's context. */
  void failTask(RecordingData recording, Throwable cause) {
    if (tasksFailures().size() < TASKS) {
      Failure described = describe(recording, cause, false);
      synchronized (this) {
        if (ofTasks.size() < TASKS
            && ofTasks.stream().noneMatch(earlier -> earlier.identity == described.identity)) {
          ofTasks.add(described);
        }
      }
    }
  }

  /** Leaves out one that the request itself then failed of. */
  public synchronized List<Failure> tasksFailures() {
    Failure own = failure;
    return ofTasks.stream().filter(each -> own == null || each.identity != own.identity).toList();
  }

  private Failure describe(RecordingData recording, Throwable cause, boolean restorable) {
    Thrown thrown = trace(cause, false);
    List<FoldedStack> stacks = FoldedStack.of(cause);
    List<Throwable> causes = Text.causes(cause);
    Throwable root = causes.get(causes.size() - 1);
    return new Failure(
        new SoftReference<>(restorable ? thrown.context : null),
        root.getClass().getSimpleName(),
        stacks.stream()
            .flatMap(stack -> stack.runs().stream())
            .filter(FoldedStack.Run::own)
            .map(run -> run.frames().get(0))
            .findFirst()
            .orElse(""),
        stacks,
        BindingEvent.rowsOf(recording, thrown.context),
        thrown.seen,
        Timeline.threadName(),
        System.identityHashCode(root));
  }

  public @Nullable Failure failure() {
    return failure;
  }

  /** Notes that a thread has begun to work for the request, which may have ended. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // written only under the lock
  synchronized void join() {
    users++;
  }

  /**
   * Notes the end of that work, or of the request. The last lets go of the contexts, so that the
   * history keeps only text of a request that succeeded.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  synchronized void leave() {
    if (--users == 0) {
      journal = null;
    }
  }

  /**
   * Returns the context before the latest run of changes that handled the exception, if there is
   * one.
   *
   * @param onThisThread false for a cause, which may come from another thread
   */
  private static @Nullable Context beforeHandling(
      Throwable failure, Deque<ContextChange> changes, boolean onThisThread) {
    StackTraceElement[] thrownFrom = failure.getStackTrace();
    Thread thread = onThisThread ? Thread.currentThread() : null;
    Context before = null;
    List<ContextChange> run = new ArrayList<>();
    for (ContextChange change : changes) {
      if (thread == null || thread == change.thread()) {
        ContextChange.Relation relation = change.to(failure, thrownFrom);
        if (run.stream().anyMatch(change::repeats)) {
          break;
        }
        if (relation == ContextChange.Relation.AFTER) {
          run.add(change);
          before = change.before();
          thread = change.thread();
        } else if (relation == ContextChange.Relation.UNRELATED && before != null) {
          break;
        }
      }
    }
    return before;
  }

  private Journal journal() {
    Journal kept = journal == null ? null : journal.get();
    if (kept == null) {
      kept = new Journal(new ArrayDeque<>(), new ArrayDeque<>(0));
      journal = users == 0 ? null : new SoftReference<>(kept);
    }
    return kept;
  }

  private static <T> void keep(Deque<T> newestFirst, T element, int most) {
    newestFirst.addFirst(element);
    if (newestFirst.size() > most) {
      newestFirst.removeLast();
    }
  }
}
