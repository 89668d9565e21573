package dev.ambit.benchmarks.engine;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import org.openjdk.jmh.annotations.Benchmark;

/** Ambit, binding with try-with-resources. */
public class AmbitFrameBenchmark extends AmbitWorkload {
  @Benchmark
  public String bind() {
    return readWith(EXTRA);
  }

  @Benchmark
  public String rebind() {
    return readWith(KEYS[next()]);
  }

  private static String readWith(ContextVar<String> key) {
    try (Frame bound = key.bind(OTHER)) {
      return key.get();
    }
  }
}
