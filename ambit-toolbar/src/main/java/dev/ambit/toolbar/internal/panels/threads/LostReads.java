package dev.ambit.toolbar.internal.panels.threads;

import dev.ambit.UnboundVariableException;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The latest reads that failed on a thread with no context, for one recorder. */
final class LostReads implements dev.ambit.spi.Observer {
  private static final int KEPT = 20;

  final Set<RecordingData> inFlight = ConcurrentHashMap.newKeySet();
  private final Deque<LostContext> newestFirst = new ArrayDeque<>();

  /** Nothing ties a thread with no context to a request, unless only one is in flight. */
  @Override
  public void lostContext(UnboundVariableException failure) {
    LostContext event = LostContext.of(failure);
    synchronized (this) {
      newestFirst.addFirst(event);
      if (newestFirst.size() > KEPT) {
        newestFirst.removeLast();
      }
    }
    List<RecordingData> candidates = List.copyOf(inFlight);
    if (candidates.size() == 1) {
      candidates.get(0).events(LostContext.class).add(() -> event);
    }
  }

  synchronized List<LostContext> latest() {
    return List.copyOf(newestFirst);
  }

  synchronized void clear() {
    newestFirst.clear();
  }
}
