package dev.ambit.benchmarks.bridged;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.opentelemetry.OpenTelemetryBridge;
import dev.ambit.slf4j.MdcBridge;
import dev.ambit.spi.Bridges;
import java.util.List;
import java.util.stream.Stream;

/** Ambit, with its MDC and OpenTelemetry bridges. */
public class AmbitBenchmark extends Workload {
  private final List<ContextVar<String>> variables =
      Stream.generate(() -> ContextVar.<String>named("v")).limit(8).toList();

  public AmbitBenchmark() {
    Bridges.register(MdcBridge.instance());
    Bridges.register(OpenTelemetryBridge.instance());
  }

  @Override
  void bindAll(String value) {
    variables.forEach(variable -> variable.set(value));
  }

  @Override
  Runnable wrap(Runnable task) {
    return Context.capture().wrap(task);
  }
}
