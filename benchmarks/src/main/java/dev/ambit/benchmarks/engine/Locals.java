package dev.ambit.benchmarks.engine;

import java.util.function.Supplier;
import java.util.stream.Stream;

/** The work of the libraries that keep each value in a thread-local of its own. */
public abstract class Locals extends Workload {
  final ThreadLocal<String>[] keys;
  final Runnable task;
  private final ThreadLocal<String> extra;

  @SuppressWarnings("unchecked")
  Locals(Supplier<ThreadLocal<String>> factory) {
    keys =
        (ThreadLocal<String>[]) Stream.generate(factory).limit(64).toArray(ThreadLocal<?>[]::new);
    extra = factory.get();
    task = () -> seen = keys[0].get().hashCode();
  }

  @Override
  void bindAll(String value) {
    for (int i = 0; i < variables; i++) {
      keys[i].set(value);
    }
  }

  @Override
  void unbindAll() {
    for (ThreadLocal<String> key : keys) {
      key.remove();
    }
  }

  final String readWithExtra() {
    extra.set(OTHER);
    try {
      return extra.get();
    } finally {
      extra.remove();
    }
  }

  final String readRebound() {
    ThreadLocal<String> key = keys[next()];
    String outer = key.get();
    key.set(OTHER);
    try {
      return key.get();
    } finally {
      key.set(outer);
    }
  }
}
