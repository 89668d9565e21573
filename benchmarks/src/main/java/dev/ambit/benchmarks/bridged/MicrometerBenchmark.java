package dev.ambit.benchmarks.bridged;

import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshotFactory;
import io.micrometer.context.integration.Slf4jThreadLocalAccessor;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.stream.Stream;

/** Micrometer, with its own MDC accessor and the cheapest possible one for OpenTelemetry. */
public class MicrometerBenchmark extends Workload {
  private final List<ThreadLocal<String>> variables =
      Stream.generate(ThreadLocal<String>::new).limit(8).toList();
  private final ContextSnapshotFactory snapshots;

  @SuppressWarnings("MustBeClosedChecker") // the next makeCurrent undoes it
  public MicrometerBenchmark() {
    ContextRegistry registry =
        new ContextRegistry()
            .registerThreadLocalAccessor(new Slf4jThreadLocalAccessor())
            .registerThreadLocalAccessor(
                "otel", Context::current, Context::makeCurrent, () -> Context.root().makeCurrent());
    variables.forEach(
        variable ->
            registry.registerThreadLocalAccessor("v" + variables.indexOf(variable), variable));
    snapshots = ContextSnapshotFactory.builder().contextRegistry(registry).build();
  }

  @Override
  void bindAll(String value) {
    variables.forEach(variable -> variable.set(value));
  }

  @Override
  Runnable wrap(Runnable task) {
    return snapshots.captureAll().wrap(task);
  }
}
