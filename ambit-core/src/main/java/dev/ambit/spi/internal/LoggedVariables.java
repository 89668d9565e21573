package dev.ambit.spi.internal;

import dev.ambit.ContextVar;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The variables that are chosen to appear in log lines, for a logging library's integration. */
public final class LoggedVariables {
  private final List<ContextVar<?>> chosen = new CopyOnWriteArrayList<>();

  /**
   * Adds variables. One that is added twice must be removed twice.
   *
   * @throws IllegalArgumentException if any is secret; then none is added
   */
  public void add(List<ContextVar<?>> variables) {
    for (ContextVar<?> variable : variables) {
      if (variable.isSecret()) {
        throw new IllegalArgumentException(
            "'"
                + variable.name()
                + "' is a secret variable, so it cannot be logged. Choose another, such as an id for it.");
      }
    }
    chosen.addAll(variables);
  }

  /** Removes variables. */
  public void remove(List<ContextVar<?>> variables) {
    variables.forEach(chosen::remove);
  }

  /**
   * Returns the current values by name, without the unbound and the null. Control characters are
   * escaped, so that a value cannot forge a line.
   */
  public Map<String, String> read() {
    Map<String, String> values = new HashMap<>();
    for (ContextVar<?> variable : chosen) {
      Object value = variable.isBound() || variable.hasDefault() ? variable.get() : null;
      if (value != null) {
        values.put(variable.name(), escape(value));
      }
    }
    return values;
  }

  private static String escape(Object value) {
    String text;
    try {
      text = String.valueOf(value.toString());
    } catch (RuntimeException e) {
      return "(toString threw " + e.getClass().getName() + ")";
    }
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
        escaped.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
