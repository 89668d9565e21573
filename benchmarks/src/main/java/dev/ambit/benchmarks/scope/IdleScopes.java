package dev.ambit.benchmarks.scope;

import dev.ambit.benchmarks.Heap;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Measures the heap that an idle scope keeps, with its one empty component. */
public final class IdleScopes {
  private static final int COUNT = 100_000;

  private IdleScopes() {}

  public static void main(String[] args) {
    GuiceBenchmark guice = new GuiceBenchmark();
    SpringBenchmark spring = new SpringBenchmark();
    report("Ambit", new AmbitBenchmark()::idleScope);
    report("Guice", id -> guice.idleScope());
    report("Spring", id -> spring.idleScope());
  }

  private static void report(String library, IntFunction<Object> scope) {
    Object[] kept = new Object[COUNT];
    kept[0] = scope.apply(-1); // loads the classes
    long before = Heap.used();
    try {
      Arrays.setAll(kept, scope);
      System.out.printf(
          "%s: %d bytes for each idle scope%n", library, (Heap.used() - before) / COUNT);
    } finally {
      Reference.reachabilityFence(kept);
      Reference.reachabilityFence(scope);
    }
  }
}
