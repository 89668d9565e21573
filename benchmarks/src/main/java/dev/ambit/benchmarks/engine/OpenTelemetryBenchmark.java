package dev.ambit.benchmarks.engine;

import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import io.opentelemetry.context.Scope;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;

/** OpenTelemetry's context. */
public class OpenTelemetryBenchmark extends Workload {
  @SuppressWarnings("unchecked")
  private static final ContextKey<String>[] KEYS =
      (ContextKey<String>[])
          IntStream.range(0, 64)
              .mapToObj(i -> ContextKey.named("v" + i))
              .toArray(ContextKey<?>[]::new);

  private static final ContextKey<String> EXTRA = ContextKey.named("extra");

  @SuppressWarnings(
      "UnnecessaryLambda") // made once, so that a hop allocates only what the library does
  private final Runnable task = () -> seen = Objects.hashCode(Context.current().get(KEYS[0]));

  private Scope scope = Scope.noop();

  @Override
  @SuppressWarnings("MustBeClosedChecker") // by unbindAll
  void bindAll(String value) {
    Context context = Context.root();
    for (int i = 0; i < variables; i++) {
      context = context.with(KEYS[i], value);
    }
    scope = context.makeCurrent();
  }

  @Override
  void unbindAll() {
    scope.close();
  }

  @Override
  Runnable wrapTask() {
    return Context.current().wrap(task);
  }

  @Benchmark
  public @Nullable String read() {
    return Context.current().get(KEYS[next()]);
  }

  @Benchmark
  public @Nullable String bind() {
    return readWith(EXTRA);
  }

  @Benchmark
  public @Nullable String rebind() {
    return readWith(KEYS[next()]);
  }

  private static @Nullable String readWith(ContextKey<String> key) {
    try (Scope bound = Context.current().with(key, OTHER).makeCurrent()) {
      return Context.current().get(key);
    }
  }

  @Benchmark
  public Runnable hop() {
    foreign.run();
    return wrapTask();
  }

  @Benchmark
  public Runnable emptyHop() {
    Runnable wrapped = Context.current().wrap(NOTHING);
    wrapped.run();
    return wrapped;
  }

  @Benchmark
  public void worker() {
    foreign.run();
  }
}
