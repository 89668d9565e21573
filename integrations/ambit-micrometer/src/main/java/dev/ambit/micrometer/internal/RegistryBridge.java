package dev.ambit.micrometer.internal;

import dev.ambit.spi.Bridge;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries every accessor that a registry has at the time, including those that are registered after
 * this.
 *
 * @param skipped the keys of accessors whose state travels some other way
 */
public record RegistryBridge(ContextRegistry registry, Set<Object> skipped)
    implements Bridge<Map<Object, Object>, List<RegistryBridge.Earlier<?>>> {
  @Override
  public @Nullable Map<Object, Object> capture() {
    Map<Object, Object> values = null;
    for (ThreadLocalAccessor<?> accessor : registry.getThreadLocalAccessors()) {
      Object value = skipped.contains(accessor.key()) ? null : accessor.getValue();
      if (value != null) {
        values = values == null ? new HashMap<>(4) : values;
        values.put(accessor.key(), value);
      }
    }
    return values;
  }

  @Override
  public List<Earlier<?>> install(@Nullable Map<Object, Object> state) {
    List<Earlier<?>> earlier = new ArrayList<>(4);
    try {
      for (ThreadLocalAccessor<?> accessor : registry.getThreadLocalAccessors()) {
        if (!skipped.contains(accessor.key())) {
          earlier.add(set(accessor, state == null ? null : state.get(accessor.key())));
        }
      }
    } catch (RuntimeException | Error failure) {
      restore(earlier);
      throw failure;
    }
    return earlier;
  }

  @Override
  public void restore(List<Earlier<?>> earlier) {
    restoreFrom(earlier, 0);
  }

  /** Last first. One that throws skips none of the others. */
  private static void restoreFrom(List<Earlier<?>> earlier, int index) {
    if (index < earlier.size()) {
      try {
        restoreFrom(earlier, index + 1);
      } finally {
        earlier.get(index).restore();
      }
    }
  }

  /** An accessor that has the value already is left alone, since setting it may open a scope. */
  @SuppressWarnings("unchecked") // the value came from an accessor with this key
  private static <V> Earlier<V> set(ThreadLocalAccessor<V> accessor, @Nullable Object value) {
    V earlier = accessor.getValue();
    if (value == null && earlier != null) {
      accessor.setValue();
    } else if (value != null && value != earlier) {
      accessor.setValue((V) value);
    }
    return new Earlier<>(accessor, earlier, value != earlier);
  }

  /** What one accessor held. */
  public record Earlier<V>(ThreadLocalAccessor<V> accessor, @Nullable V value, boolean replaced) {
    void restore() {
      if (replaced || accessor.getValue() != value) {
        if (value == null) {
          accessor.restore();
        } else {
          accessor.restore(value);
        }
      }
    }
  }
}
