package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Looks at the stacks of slow work, to say where its time went. Quick work is never interrupted.
 */
final class Sampler {
  private static final long QUICK = 10_000_000;
  private static final long SHORTEST_PAUSE = 5_000_000;
  private static final long LONGEST_PAUSE = 50_000_000;

  /** It pauses this many times as long as it worked, so that a busy server is sampled less. */
  private static final int REST = 30;

  static final Set<Timeline.Span> RUNNING = ConcurrentHashMap.newKeySet();
  private static final int MOST_AT_ONCE = 32;

  static final EventSource SOURCE =
      () -> {
        Thread thread = new Thread(null, Sampler::sample, "ambit-toolbar-sampler", 0, false);
        thread.setDaemon(true);
        Context.empty().run(thread::start);
        return thread::interrupt;
      };

  private Sampler() {}

  private static void sample() {
    long pause = QUICK;
    while (!Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(pause);
      List<Timeline.Span> slow =
          RUNNING.stream()
              .filter(span -> span.end() - span.start > QUICK)
              .limit(MOST_AT_ONCE)
              .toList();
      pause = QUICK;
      if (!slow.isEmpty()) {
        long before = Timeline.threadCpu();
        slow.forEach(Timeline.Span::sample);
        pause =
            Math.min(
                LONGEST_PAUSE, Math.max(SHORTEST_PAUSE, REST * (Timeline.threadCpu() - before)));
      }
    }
  }
}
