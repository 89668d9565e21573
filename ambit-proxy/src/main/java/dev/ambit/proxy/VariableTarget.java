package dev.ambit.proxy;

import dev.ambit.ContextVar;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a proxy for a variable forwards to. Its text is the proxy's. */
final class VariableTarget implements Supplier<Object> {
  private final ContextVar<?> variable;

  VariableTarget(ContextVar<?> variable) {
    this.variable = variable;
  }

  @Override
  public Object get() {
    Object value = variable.get();
    if (value == null) {
      throw new NullPointerException(
          "'%s' is null here, so its proxy has nothing to call. Bind it to an object, or ask Proxies.hasTarget first."
              .formatted(variable.name()));
    }
    return value;
  }

  @Nullable Object find() {
    return variable.isBound() || variable.hasDefault() ? variable.get() : null;
  }

  @Override
  public String toString() {
    Object value = find();
    String label = "proxy for '" + variable.name() + "'";
    if (value == null) {
      return label + " (unbound)";
    }
    // A proxy that is bound to its own variable would ask itself for ever.
    if (variable.isSecret() || ProxyClasses.targetOf(value) != null) {
      return label;
    }
    try {
      return value.toString();
    } catch (RuntimeException e) {
      return label + " (toString threw " + e.getClass().getName() + ")";
    }
  }
}
