package dev.ambit.toolbar.internal.recording;

import dev.ambit.spi.Observers;

/**
 * Something that events come from, such as the engine or a logging library. Recorders that name the
 * same source share one attachment to it, so that each event is heard once.
 */
@FunctionalInterface
public interface EventSource {
  /** Starts listening, until the result is run. */
  Runnable attach();

  static EventSource of(dev.ambit.spi.Observer observer) {
    return () -> {
      Observers.register(observer);
      return () -> Observers.unregister(observer);
    };
  }
}
