package dev.ambit.benchmarks.engine;

import io.grpc.Context;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;

/** gRPC's context. */
public class GrpcBenchmark extends Workload {
  @SuppressWarnings("unchecked")
  private static final Context.Key<String>[] KEYS =
      (Context.Key<String>[])
          IntStream.range(0, 64).mapToObj(i -> Context.key("v" + i)).toArray(Context.Key<?>[]::new);

  private static final Context.Key<String> EXTRA = Context.key("extra");

  @SuppressWarnings(
      "UnnecessaryLambda") // made once, so that a hop allocates only what the library does
  private final Runnable task = () -> seen = KEYS[0].get().hashCode();

  private Context earlier = Context.ROOT;

  @Override
  void bindAll(String value) {
    Context context = Context.ROOT;
    for (int i = 0; i < variables; i++) {
      context = context.withValue(KEYS[i], value);
    }
    earlier = context.attach();
  }

  @Override
  void unbindAll() {
    Context.current().detach(earlier);
  }

  @Override
  Runnable wrapTask() {
    return Context.current().wrap(task);
  }

  @Benchmark
  public String read() {
    return KEYS[next()].get();
  }

  @Benchmark
  public String bind() {
    return readWith(EXTRA);
  }

  @Benchmark
  public String rebind() {
    return readWith(KEYS[next()]);
  }

  private static String readWith(Context.Key<String> key) {
    Context bound = Context.current().withValue(key, OTHER);
    Context outer = bound.attach();
    try {
      return key.get();
    } finally {
      bound.detach(outer);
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
