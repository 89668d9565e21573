package dev.ambit.lifespan;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.internal.Failures;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** What one start of a lifespan opened, and the state that it left. */
final class Resources {
  private final Deque<Opened> newestFirst = new ArrayDeque<>();
  private Context state;

  private record Opened(String label, Context state, Lifespan.Action stop) {}

  private Resources(Context base) {
    state = base;
  }

  static Resources open(Lifespan lifespan, Context base) {
    Resources resources = new Resources(base);
    for (Step step : lifespan.steps) {
      String label = step.label(resources.newestFirst.size() + 1);
      try {
        resources.state.call(() -> resources.start(step, label, lifespan.gracePeriod));
      } catch (Throwable cause) {
        Failures closing = new Failures();
        resources.close(closing);
        if (cause instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
        throw closing.attachTo(
            new LifespanException(
                "Startup failed at %s: %s. What had been opened is closed again."
                    .formatted(label, cause),
                cause));
      }
    }
    return resources;
  }

  private @Nullable Void start(Step step, String label, Duration grace) throws Exception {
    Lifespan.Action stop = step.start().run(grace);
    state = Context.capture();
    newestFirst.push(new Opened(label, state, stop));
    return null;
  }

  Context state() {
    return state;
  }

  /**
   * Closes everything, in reverse. An interrupt is held back until the end, so that all can close.
   */
  void close(Failures failures) {
    boolean interrupted = false;
    while (!newestFirst.isEmpty()) {
      Opened opened = newestFirst.pop();
      interrupted |= Thread.interrupted();
      try (Frame frame = opened.state.enter()) {
        opened.stop.run();
      } catch (Throwable failure) {
        interrupted |= failure instanceof InterruptedException;
        failures.add(opened.label, failure);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
