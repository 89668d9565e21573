package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * Looks at the stacks of slow work, to say where its time went. Quick work is never interrupted.
 */
final class Sampler {
  static final long PERIOD = 50_000_000;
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
    while (!Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(PERIOD);
      RUNNING.stream()
          .filter(span -> span.end() - span.start > PERIOD)
          .limit(MOST_AT_ONCE)
          .forEach(Timeline.Span::sample);
    }
  }
}
