package dev.ambit.benchmarks.map;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.local.ContextMap;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A {@link ContextMap}. */
@State(Scope.Thread)
public class AmbitBenchmark {
  @Param({"10", "1000", "100000"})
  public int entries;

  private final ContextMap<String, Integer> map = ContextMap.named("map");
  private Frame frame = () -> {};

  @Setup(Level.Iteration)
  public void fill() {
    frame = Context.empty().enter();
    for (int i = 0; i < entries; i++) {
      map.put("key" + i, i);
    }
  }

  @TearDown(Level.Iteration)
  public void drop() {
    frame.close();
  }

  /** Enters and leaves an isolated block. */
  @Benchmark
  public int isolate() {
    return map.callIsolated(map::size);
  }

  @Benchmark
  public @Nullable Integer put() {
    return map.put("key7", 7);
  }
}
