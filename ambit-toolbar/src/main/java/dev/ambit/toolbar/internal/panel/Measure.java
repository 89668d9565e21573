package dev.ambit.toolbar.internal.panel;

/** A figure of one recording: nanoseconds, or a count. */
public record Measure(String name, long value, boolean isTime) {
  public static Measure time(String name, long nanos) {
    return new Measure(name, nanos, true);
  }

  public static Measure count(String name, long count) {
    return new Measure(name, count, false);
  }
}
