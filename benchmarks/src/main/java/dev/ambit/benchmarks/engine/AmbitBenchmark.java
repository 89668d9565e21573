package dev.ambit.benchmarks.engine;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import org.openjdk.jmh.annotations.Benchmark;

/** Ambit, binding with {@code callWith}. */
public class AmbitBenchmark extends AmbitWorkload {
  @Benchmark
  public String read() {
    return KEYS[next()].get();
  }

  @Benchmark
  public String bind() {
    return EXTRA.callWith(OTHER, EXTRA::get);
  }

  @Benchmark
  public String rebind() {
    ContextVar<String> key = KEYS[next()];
    return key.callWith(OTHER, key::get);
  }

  @Benchmark
  public Runnable hop() {
    foreign.run();
    return wrapTask();
  }

  @Benchmark
  public Runnable emptyHop() {
    Runnable wrapped = Context.capture().wrap(NOTHING);
    wrapped.run();
    return wrapped;
  }

  @Benchmark
  public void worker() {
    foreign.run();
  }
}
