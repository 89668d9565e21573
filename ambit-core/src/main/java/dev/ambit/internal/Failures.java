package dev.ambit.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Gathers the failures of a cleanup that carries on past them, so that all are reported. */
public final class Failures {
  private final List<String> labels = new ArrayList<>(0);
  private final List<Throwable> causes = new ArrayList<>(0);

  public void add(String label, Throwable cause) {
    labels.add(label);
    causes.add(cause);
  }

  /** Adds each failure to {@code primary} as a suppressed exception. */
  public <X extends Throwable> X attachTo(X primary) {
    causes.forEach(primary::addSuppressed);
    return primary;
  }

  /**
   * Throws a numbered list, if anything failed. The first is the cause; the rest are suppressed.
   */
  public void throwIfAny(
      String heading, BiFunction<String, Throwable, ? extends RuntimeException> exception) {
    if (causes.isEmpty()) {
      return;
    }
    StringBuilder text = new StringBuilder(heading);
    for (int i = 0; i < causes.size(); i++) {
      text.append("\n  ")
          .append(i + 1)
          .append(") ")
          .append(labels.get(i))
          .append(": ")
          .append(causes.get(i));
    }
    RuntimeException all = exception.apply(text.toString(), causes.get(0));
    causes.stream().skip(1).forEach(all::addSuppressed);
    throw all;
  }
}
