package dev.ambit.toolbar.internal.recording;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Tells the work that runs anyway from work that a request may have asked for. A line is
 * housekeeping on a thread once it has recurred there with no request in flight, and only for as
 * long as it keeps its pace. Thread-safe.
 */
final class Housekeeping {
  private static final int MOST = 1000;

  /** For so long after a request, work with no context may still be that request's. */
  private static final long AFTERMATH = TimeUnit.SECONDS.toNanos(10);

  /** Runs that are closer together than this, from first to last, may all be one task's. */
  private static final long BURST = TimeUnit.MILLISECONDS.toNanos(50);

  /** A line has stopped when it has missed this many turns, and then {@link #SLACK}. */
  private static final int TURNS = 3;

  private static final long SLACK = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * Where some work comes from.
   *
   * @param entry the outermost two of the application's methods, since a worker loop runs many jobs
   * @param pooled whether a library runs it, so that the thread's next task may be another's
   */
  record Origin(String site, String entry, boolean pooled, boolean periodic) {}

  private record Line(int thread, Origin origin) {}

  /**
   * A line's runs with nothing in flight. Its times are idle time, so that a request neither
   * teaches a line nor keeps it going.
   *
   * @param requests how many had ended by the last run
   */
  private record Pace(long first, long last, long longestPause, long requests) {
    boolean goesOn(long idle) {
      return last - first >= BURST && idle - last <= TURNS * longestPause + SLACK;
    }
  }

  private final Map<Line, Pace> paces = new LinkedHashMap<>(16, 0.75f, true);
  private int inFlight;
  private long requests;
  private long idleSince = System.nanoTime() - AFTERMATH;
  private long idleBefore;
  private long lastRequest = idleSince;

  synchronized void began() {
    if (inFlight++ == 0) {
      idleBefore += System.nanoTime() - idleSince;
    }
  }

  /**
   * @param background true for a job or a message. One that comes each second would leave no quiet
   *     time in which to learn
   */
  synchronized void ended(boolean background) {
    inFlight--;
    idleSince = System.nanoTime();
    if (!background) {
      lastRequest = idleSince;
      requests++;
    }
  }

  /**
   * Notes that the calling thread has run a line, and tells whether no unit of work can have asked
   * for that.
   */
  synchronized boolean includes(Origin origin) {
    long now = System.nanoTime();
    long idle = idleBefore + (inFlight == 0 ? now - idleSince : 0);
    Line line = new Line(System.identityHashCode(Thread.currentThread()), origin);
    Pace pace = paces.get(line);
    boolean goesOn = pace != null && pace.goesOn(idle);
    boolean quiet = now - lastRequest >= AFTERMATH;
    if (inFlight == 0 && (goesOn || quiet || !origin.pooled)) {
      // Two late runs, each after a request, may be those requests' own.
      keep(
          line,
          pace != null && (goesOn || quiet || pace.requests == requests)
              ? new Pace(pace.first, idle, Math.max(pace.longestPause, idle - pace.last), requests)
              : new Pace(idle, idle, 0, requests));
    }
    return origin.periodic || goesOn || (inFlight == 0 && now - idleSince >= AFTERMATH);
  }

  private void keep(Line line, Pace pace) {
    paces.put(line, pace);
    if (paces.size() > MOST) {
      paces.remove(paces.keySet().iterator().next());
    }
  }
}
