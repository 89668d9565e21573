package dev.ambit.benchmarks.scope;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.Blackhole;

/** The work that each container does. */
@State(Scope.Thread)
public abstract class Workload {
  /** A component. */
  public static class First {}

  /** A component. */
  public static class Second {}

  /** A component. */
  public static class Third {}

  static final List<Class<?>> COMPONENTS = List.of(First.class, Second.class, Third.class);

  private AutoCloseable request = () -> {};

  abstract AutoCloseable open();

  abstract <T> T get(Class<T> type);

  @Setup(Level.Iteration)
  public final void setUp(BenchmarkParams params) {
    if (params.getBenchmark().endsWith(".lookup")) {
      request = open();
      COMPONENTS.forEach(this::get);
    }
  }

  @TearDown(Level.Iteration)
  public final void tearDown() throws Exception {
    request.close();
  }

  @Benchmark
  public final Second lookup() {
    return get(Second.class);
  }

  @Benchmark
  public final void cycle(Blackhole sink) throws Exception {
    try (AutoCloseable opened = open()) {
      sink.consume(get(First.class));
      sink.consume(get(Second.class));
      sink.consume(get(Third.class));
    }
  }
}
