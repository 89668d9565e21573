package dev.ambit.lifespan;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One step of a lifespan, with the variable that it binds, if any. */
record Step(@Nullable ContextVar<?> variable, Start start) {
  /** Does the step's part of startup, and returns its part of shutdown. */
  interface Start {
    Lifespan.Action run(Duration gracePeriod) throws Exception;
  }

  static <T extends @Nullable Object, V extends T> Step opening(
      ContextVar<T> variable,
      Callable<? extends V> opener,
      Function<Duration, Lifespan.Closer<V>> closer) {
    requireNonNull(variable, "variable");
    requireNonNull(opener, "opener");
    return new Step(
        variable,
        grace -> {
          V value = opener.call();
          variable.set(value);
          return () -> closer.apply(grace).close(value);
        });
  }

  static Step acting(Lifespan.Action onStart, Lifespan.Action onStop) {
    return new Step(
        null,
        grace -> {
          onStart.run();
          return onStop;
        });
  }

  String label(int position) {
    return "step " + position + (variable == null ? "" : " ('" + variable.name() + "')");
  }
}
