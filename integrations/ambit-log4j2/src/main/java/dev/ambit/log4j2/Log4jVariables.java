package dev.ambit.log4j2;

import dev.ambit.ContextVar;
import dev.ambit.log4j2.internal.VariablesProvider;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Makes variables appear in Log4j 2's lines as if they were in the ThreadContext: {@code
 * %X{tenant}} for the one named "tenant". They are read when a line is logged.
 */
public final class Log4jVariables implements AutoCloseable {

  private final AtomicReference<List<ContextVar<?>>> shown;

  private Log4jVariables(List<ContextVar<?>> variables) {
    VariablesProvider.CHOSEN.add(variables);
    shown = new AtomicReference<>(variables);
  }

  /**
   * Shows the variables until the result is closed.
   *
   * @throws IllegalArgumentException if one is secret
   */
  public static Log4jVariables show(ContextVar<?>... variables) {
    return new Log4jVariables(List.of(variables));
  }

  /** Stops showing them. */
  @Override
  public void close() {
    VariablesProvider.CHOSEN.remove(shown.getAndSet(List.of()));
  }
}
