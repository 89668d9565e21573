package dev.ambit.benchmarks.engine;

import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The JDK's scoped values. They are bound only around a call, so each invocation is a batch. */
@State(Scope.Thread)
@OperationsPerInvocation(ScopedValueBenchmark.BATCH)
public class ScopedValueBenchmark {
  static final int BATCH = 4096;

  @SuppressWarnings("unchecked")
  private static final ScopedValue<String>[] KEYS =
      (ScopedValue<String>[])
          Stream.generate(ScopedValue::newInstance).limit(64).toArray(ScopedValue<?>[]::new);

  private static final ScopedValue<String> EXTRA = ScopedValue.newInstance();

  @Param({"1", "8", "64"})
  public int variables;

  private ScopedValue.Carrier all = ScopedValue.where(KEYS[0], Workload.VALUE);

  @Setup
  public void setUp() {
    for (int i = 1; i < variables; i++) {
      all = all.where(KEYS[i], Workload.VALUE);
    }
  }

  @Benchmark
  public void read(Blackhole sink) {
    batch(i -> sink.consume(KEYS[i].get()));
  }

  @Benchmark
  public void bind(Blackhole sink) {
    batch(i -> sink.consume(ScopedValue.where(EXTRA, Workload.OTHER).call(EXTRA::get)));
  }

  @Benchmark
  public void rebind(Blackhole sink) {
    batch(i -> sink.consume(ScopedValue.where(KEYS[i], Workload.OTHER).call(KEYS[i]::get)));
  }

  private void batch(IntConsumer work) {
    all.run(
        () -> {
          for (int i = 0; i < BATCH; i++) {
            work.accept(i & (variables - 1));
          }
        });
  }
}
