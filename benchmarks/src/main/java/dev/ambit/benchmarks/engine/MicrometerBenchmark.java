package dev.ambit.benchmarks.engine;

import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshotFactory;
import org.openjdk.jmh.annotations.Benchmark;

/** Micrometer's context-propagation. Its reads and bindings are plain thread-local ones. */
public class MicrometerBenchmark extends Locals {
  private final ContextRegistry registry = new ContextRegistry();
  private final ContextSnapshotFactory snapshots =
      ContextSnapshotFactory.builder().contextRegistry(registry).build();

  public MicrometerBenchmark() {
    super(ThreadLocal::new);
  }

  @Override
  void bindAll(String value) {
    super.bindAll(value);
    for (int i = 0; i < variables; i++) {
      registry.registerThreadLocalAccessor("v" + i, keys[i]);
    }
  }

  @Override
  Runnable wrapTask() {
    return snapshots.captureAll().wrap(task);
  }

  @Benchmark
  public Runnable hop() {
    foreign.run();
    return wrapTask();
  }

  @Benchmark
  public Runnable emptyHop() {
    Runnable wrapped = snapshots.captureAll().wrap(NOTHING);
    wrapped.run();
    return wrapped;
  }

  @Benchmark
  public void worker() {
    foreign.run();
  }
}
