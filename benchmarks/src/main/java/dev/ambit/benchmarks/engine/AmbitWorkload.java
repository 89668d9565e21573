package dev.ambit.benchmarks.engine;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import java.util.stream.IntStream;

/** Binds the variables with Ambit. */
public abstract class AmbitWorkload extends Workload {
  @SuppressWarnings("unchecked")
  static final ContextVar<String>[] KEYS =
      (ContextVar<String>[])
          IntStream.range(0, 64)
              .mapToObj(i -> ContextVar.named("v" + i))
              .toArray(ContextVar<?>[]::new);

  static final ContextVar<String> EXTRA = ContextVar.named("extra");

  @SuppressWarnings(
      "UnnecessaryLambda") // made once, so that a hop allocates only what the library does
  private final Runnable task = () -> seen = KEYS[0].get().hashCode();

  private Frame frame = () -> {};

  @Override
  void bindAll(String value) {
    Context context = Context.empty();
    for (int i = 0; i < variables; i++) {
      context = context.with(KEYS[i], value);
    }
    frame = context.enter();
  }

  @Override
  void unbindAll() {
    frame.close();
  }

  @Override
  Runnable wrapTask() {
    return Context.capture().wrap(task);
  }
}
