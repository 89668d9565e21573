package dev.ambit.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A way to run each step of a lazy producer in a context that is not its consumer's. */
public interface Stepping {
  <R extends @Nullable Object> R step(Supplier<R> body);

  /** Runs the producer's cleanup. Unlike a step, it may come while a step is running. */
  void cleanUp(Runnable cleanup);

  /** Returns the stepping for a part of the producer that is split off to run in parallel. */
  Stepping fork();

  default void run(Runnable body) {
    step(
        () -> {
          body.run();
          return true;
        });
  }
}
