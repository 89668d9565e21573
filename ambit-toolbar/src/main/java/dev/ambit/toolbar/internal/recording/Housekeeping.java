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

  /** A line has stopped when it has missed this many turns, and then {@link #SLACK}. */
  private static final int TURNS = 3;

  private static final long SLACK = TimeUnit.SECONDS.toNanos(1);

  /**
   * Where some work comes from.
   *
   * @param entry the outermost two of the application's methods, since a worker loop runs many jobs
   * @param pooled whether a library runs it, so that the thread's next task may be another's
   */
  record Origin(String site, String entry, boolean pooled, boolean periodic) {}

  private record Line(int thread, Origin origin) {}

  /**
   * @param longestPause negative until it has recurred
   */
  private record Pace(long lastRun, long longestPause) {
    boolean goesOn(long now) {
      return longestPause >= 0 && now - lastRun <= TURNS * longestPause + SLACK;
    }
  }

  private final Map<Line, Pace> paces = new LinkedHashMap<>(16, 0.75f, true);
  private volatile long lastRequest = System.nanoTime() - AFTERMATH;

  void requestEnded() {
    lastRequest = System.nanoTime();
  }

  /**
   * Notes that the calling thread has run a line, and tells whether no request can have asked for
   * that.
   *
   * @param idle whether nothing is in flight
   */
  synchronized boolean includes(Origin origin, boolean idle) {
    long now = System.nanoTime();
    boolean quiet = idle && now - lastRequest >= AFTERMATH;
    Line line = new Line(System.identityHashCode(Thread.currentThread()), origin);
    Pace pace = paces.get(line);
    boolean goesOn = pace != null && pace.goesOn(now);
    if (quiet || (idle && !origin.pooled)) {
      // Two late runs, each after a request, may be those requests' own.
      boolean recurs = pace != null && (quiet || goesOn || pace.lastRun - lastRequest > 0);
      keep(
          line,
          new Pace(
              now, pace != null && recurs ? Math.max(pace.longestPause, now - pace.lastRun) : -1));
    } else if (pace != null && goesOn) {
      keep(line, new Pace(now, pace.longestPause));
    }
    return origin.periodic || quiet || goesOn;
  }

  private void keep(Line line, Pace pace) {
    paces.put(line, pace);
    if (paces.size() > MOST) {
      paces.remove(paces.keySet().iterator().next());
    }
  }
}
