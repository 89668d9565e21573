package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the context at the innermost frame that a request's exception left.
 *
 * <p>A {@code run} or {@code call} sees the exception go by. A {@link Frame} is only told to close,
 * so the lines where it was opened and closed are kept, and compared with the exception's stack.
 */
public final class PostMortem {
  private static final int CANDIDATES = 32;

  /** What a failed request keeps. */
  public record Failure(
      Context context, String type, String headline, String stack, List<List<String>> variables) {}

  private record Thrown(Throwable failure, Context context) {}

  private record Closed(Thread thread, Throwable opened, Throwable closed, Context context) {
    /**
     * Try-with-resources closes on its opening line when an exception passes, and on its last line
     * otherwise. A finally block closes below all that it guards.
     */
    boolean wasLeftBy(Throwable failure) {
      StackTraceElement from = CallSites.innermost(opened).orElse(null);
      StackTraceElement to = CallSites.innermost(closed).orElse(null);
      return from != null
          && to != null
          && sameMethod(from, to)
          && Arrays.stream(failure.getStackTrace())
              .anyMatch(
                  line ->
                      sameMethod(line, from)
                          && line.getLineNumber() >= from.getLineNumber()
                          && (to.getLineNumber() <= from.getLineNumber()
                              || line.getLineNumber() <= to.getLineNumber()));
    }

    private static boolean sameMethod(StackTraceElement one, StackTraceElement other) {
      return one.getClassName().equals(other.getClassName())
          && one.getMethodName().equals(other.getMethodName());
    }

    int depth() {
      return opened.getStackTrace().length;
    }

    String site() {
      return depth() + " " + CallSites.innermost(opened);
    }
  }

  private final List<Thrown> thrown = new ArrayList<>(0);
  private final List<Closed> closed = new ArrayList<>(0);
  private boolean ended;
  private volatile @Nullable Failure failure;

  synchronized void frameClosing(Throwable opened) {
    if (!ended) {
      keep(closed, new Closed(Thread.currentThread(), opened, new Throwable(), Context.capture()));
    }
  }

  synchronized Context frameFailing(Throwable leaving) {
    List<Throwable> causes = Text.causes(leaving);
    for (int i = causes.size() - 1; i >= 0; i--) {
      for (Thrown earlier : thrown) {
        if (earlier.failure == causes.get(i)) {
          return earlier.context;
        }
      }
    }
    Context context = innermostLeftBy(causes).orElseGet(Context::capture);
    if (!ended) {
      keep(thrown, new Thrown(leaving, context));
    }
    return context;
  }

  /** Keeps the first failure of a request. Call it in the request's context. */
  void fail(RecordingData recording, Throwable cause) {
    if (failure == null) {
      Context context = frameFailing(cause);
      List<Throwable> causes = Text.causes(cause);
      Throwable root = causes.get(causes.size() - 1);
      failure =
          new Failure(
              context,
              root.getClass().getSimpleName(),
              Text.headline(root),
              Text.stackOf(cause),
              BindingEvent.rowsOf(recording, context));
    }
  }

  public @Nullable Failure failure() {
    return failure;
  }

  /** Lets go of the contexts, so that the history keeps only text of a request that succeeded. */
  synchronized void forgetCandidates() {
    ended = true;
    thrown.clear();
    closed.clear();
  }

  /** Frames that an exception leaves close from the inside out, and a loop's last one counts. */
  private Optional<Context> innermostLeftBy(List<Throwable> causes) {
    Closed innermost = null;
    Set<String> sites = new HashSet<>();
    for (int i = closed.size() - 1; i >= 0; i--) {
      Closed frame = closed.get(i);
      if (frame.thread == Thread.currentThread()) {
        boolean inside = innermost == null || frame.depth() >= innermost.depth();
        if (!inside || !sites.add(frame.site()) || causes.stream().noneMatch(frame::wasLeftBy)) {
          break;
        }
        innermost = frame;
      }
    }
    return Optional.ofNullable(innermost).map(Closed::context);
  }

  private static <T> void keep(List<T> list, T candidate) {
    if (list.size() == CANDIDATES) {
      list.remove(0);
    }
    list.add(candidate);
  }
}
