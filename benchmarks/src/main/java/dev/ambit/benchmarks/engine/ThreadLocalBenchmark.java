package dev.ambit.benchmarks.engine;

import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;

/** A plain {@link ThreadLocal}, which cannot hop: the baseline. */
public class ThreadLocalBenchmark extends Locals {
  public ThreadLocalBenchmark() {
    this(ThreadLocal::new);
  }

  ThreadLocalBenchmark(Supplier<ThreadLocal<String>> factory) {
    super(factory);
  }

  @Override
  Runnable wrapTask() {
    return task;
  }

  @Benchmark
  public String read() {
    return keys[next()].get();
  }

  @Benchmark
  public String bind() {
    return readWithExtra();
  }

  @Benchmark
  public String rebind() {
    return readRebound();
  }
}
