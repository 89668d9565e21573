package dev.ambit.toolbar.internal.recording;

import dev.ambit.UnboundVariableException;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.Restoration;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.OwnCode;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.recording.Housekeeping.Origin;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Gives what is done with no context to one recorder's requests in flight, since any of them may
 * have lost it.
 *
 * <p>{@link Housekeeping} is left out.
 */
public final class Strays {
  private static final int KEPT = 20;
  private static final StackWalker WALKER =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));
  private static final Set<Strays> OPEN = new CopyOnWriteArraySet<>();

  private final Set<RecordingData> inFlight = ConcurrentHashMap.newKeySet();
  private final Housekeeping housekeeping = new Housekeeping();
  private final Deque<Stray> newestFirst = new ArrayDeque<>();

  Strays() {}

  void open() {
    OPEN.add(this);
  }

  void close() {
    OPEN.remove(this);
  }

  void began(RecordingData recording) {
    housekeeping.began();
    inFlight.add(recording);
  }

  void ended(RecordingData recording) {
    housekeeping.ended(recording.isBackground());
    inFlight.remove(recording);
  }

  /** Returns the latest, whether or not a request was in flight. */
  public synchronized List<Stray> latest() {
    return List.copyOf(newestFirst);
  }

  synchronized void clear() {
    newestFirst.clear();
  }

  /** Tells whether a recorder is open, and the calling thread is outside any unit of work. */
  public static boolean arePossibleHere() {
    return !OPEN.isEmpty()
        && RecordingData.CURRENT.get() == null
        && !Scopes.CURRENT.isBound()
        && !Restoration.IN_PROGRESS.isBound()
        && !Thread.currentThread().getName().equals("main");
  }

  /**
   * Notes what the calling thread does, if that is the application's code outside any unit of work.
   */
  public static void note(Stray.Kind kind, Supplier<String> what) {
    if (!arePossibleHere()) {
      return;
    }
    Origin origin = WALKER.walk(frames -> originOf(frames.toList()));
    if (!origin.site().isEmpty()) {
      for (Strays each : OPEN) {
        if (!each.housekeeping.includes(origin)) {
          each.add(
              new Stray(
                  kind,
                  Text.clip(what.get(), 300),
                  origin.site(),
                  Timeline.threadName(),
                  Instant.now(),
                  ""),
              true);
        }
      }
    }
  }

  /** Notes a read that is about to fail. Even housekeeping's is listed. */
  public void noteRead(UnboundVariableException failure) {
    Origin origin = WALKER.walk(frames -> originOf(frames.toList()));
    add(
        new Stray(
            Stray.Kind.READ,
            Text.clip(failure.getMessage()),
            origin.site(),
            Timeline.threadName(),
            Instant.now(),
            Text.stackOf(failure)),
        !housekeeping.includes(origin));
  }

  private void add(Stray stray, boolean ofARequest) {
    synchronized (this) {
      newestFirst.removeIf(
          earlier ->
              earlier.kind() == stray.kind()
                  && stray.kind() != Stray.Kind.READ
                  && earlier.site().equals(stray.site()));
      newestFirst.addFirst(stray);
      if (newestFirst.size() > KEPT) {
        newestFirst.removeLast();
      }
    }
    if (ofARequest) {
      inFlight.forEach(recording -> recording.events(Stray.class).add(() -> stray));
    }
  }

  private static Origin originOf(List<StackWalker.StackFrame> innermostFirst) {
    String site = "";
    String reference = "";
    String inner = "";
    String outer = "";
    boolean pooled = false;
    boolean periodic = false;
    for (StackWalker.StackFrame frame : innermostFirst) {
      Class<?> type = frame.getDeclaringClass();
      if (type.isHidden()) {
        // A reference to a library's method leaves no line of the application's.
        if (OwnCode.contains(type.getNestHost())) {
          reference = "a method reference in " + type.getNestHost().getSimpleName();
        }
      } else if (OwnCode.contains(type)) {
        site = site.isEmpty() ? CallSites.format(frame.toStackTraceElement()) : site;
        inner = outer;
        outer = type.getName() + "." + frame.getMethodName();
        pooled = false;
      } else {
        pooled |=
            !type.getPackageName().equals("java.lang")
                && !type.getName().equals("java.util.TimerThread");
        periodic |= type == FutureTask.class && frame.getMethodName().equals("runAndReset");
      }
    }
    return new Origin(site.isEmpty() ? reference : site, outer + " " + inner, pooled, periodic);
  }
}
