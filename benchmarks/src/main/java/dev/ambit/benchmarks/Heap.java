package dev.ambit.benchmarks;

import java.lang.management.ManagementFactory;

/** Measures the live heap. */
public final class Heap {
  private Heap() {}

  public static long used() {
    System.gc();
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
