package dev.ambit.benchmarks.scope;

import dev.ambit.Frame;
import dev.ambit.inject.Container;

/** Ambit's container. */
public class AmbitBenchmark extends Workload {
  private final Container container;

  public AmbitBenchmark() {
    Container.Builder builder = Container.builder();
    COMPONENTS.forEach(type -> bind(builder, type));
    container = builder.build();
  }

  private static <T> void bind(Container.Builder builder, Class<T> type) {
    builder.bind(type).in("request").to(type);
  }

  @Override
  AutoCloseable open() {
    return container.scopes().open("request");
  }

  @Override
  <T> T get(Class<T> type) {
    return container.get(type);
  }

  Object idleScope(int id) {
    try (Frame entered = container.scope("request", id)) {
      return get(First.class);
    }
  }
}
