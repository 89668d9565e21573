package dev.ambit.lifespan;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ambit.internal.Log;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** How a value is closed when its step names no closer. */
final class DefaultCloser {
  private DefaultCloser() {}

  static void close(@Nullable Object value, Duration grace) throws Exception {
    // First, so that executors are treated alike on Java 17 and where they are AutoCloseable.
    if (value instanceof ExecutorService executor) {
      stop(executor, grace);
    } else if (value instanceof AutoCloseable closeable) {
      closeable.close();
    }
  }

  private static void stop(ExecutorService executor, Duration grace) throws InterruptedException {
    executor.shutdown();
    boolean finished = false;
    try {
      // The common pool ignores shutdown, and would be waited on in vain.
      finished =
          !executor.isShutdown()
              || executor.awaitTermination(NANOSECONDS.convert(grace), NANOSECONDS);
    } finally {
      if (!finished) {
        Log.warn(
            "An executor was still busy at shutdown. Its tasks are interrupted, and %d waiting ones dropped. To wait longer than %s, raise the lifespan's gracePeriod."
                .formatted(executor.shutdownNow().size(), grace));
      }
    }
  }
}
