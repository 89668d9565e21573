package dev.ambit.micrometer.internal;

import dev.ambit.internal.AdditiveBridge;
import dev.ambit.spi.Bridge;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries every accessor that a registry has at the time, including those that are registered after
 * this.
 */
public final class RegistryBridge
    implements Bridge<Map<Object, Object>, RegistryBridge.@Nullable Earlier<?>>, AdditiveBridge {
  private static final String OBSERVATION = "micrometer.observation";

  private final ContextRegistry registry;
  private final Set<String> skipped;
  private volatile Accessors known = new Accessors(List.of(), List.of(), null);

  /**
   * The registry's accessors at one time.
   *
   * @param idle what {@link #install} returns when no accessor has a value, or is given one
   */
  private record Accessors(
      List<ThreadLocalAccessor<?>> all,
      List<ThreadLocalAccessor<?>> carried,
      @Nullable Earlier<?> idle) {}

  /**
   * @param skipped the keys, as text, or the class names of accessors to leave out
   */
  public RegistryBridge(ContextRegistry registry, Set<String> skipped) {
    this.registry = registry;
    this.skipped = skipped;
  }

  @Override
  public @Nullable Map<Object, Object> capture() {
    return valuesOf(accessors().carried);
  }

  /** Keeps an observation that is open. Another accessor's value may be a default, or inherited. */
  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    for (ThreadLocalAccessor<?> accessor : accessors().carried) {
      Object open = accessor.key().equals(OBSERVATION) ? accessor.getValue() : null;
      if (open != null) {
        Map<Object, Object> both =
            new HashMap<>(captured == null ? Map.of() : (Map<?, ?>) captured);
        both.put(OBSERVATION, open);
        return both;
      }
    }
    return captured;
  }

  @Override
  public @Nullable Earlier<?> install(@Nullable Map<Object, Object> state) {
    Accessors accessors = accessors();
    if (state == null && valuesOf(accessors.carried) == null) {
      return accessors.idle;
    }
    Earlier<?> earlier = null;
    try {
      for (ThreadLocalAccessor<?> accessor : accessors.carried) {
        earlier = set(accessor, state == null ? null : state.get(accessor.key()), earlier);
      }
    } catch (RuntimeException | Error failure) {
      restore(earlier);
      throw failure;
    }
    return earlier;
  }

  /** Last first. One that throws skips none of the others. */
  @Override
  public void restore(@Nullable Earlier<?> earlier) {
    if (earlier != null) {
      try {
        earlier.restore();
      } finally {
        restore(earlier.before);
      }
    }
  }

  private Accessors accessors() {
    List<ThreadLocalAccessor<?>> registered = registry.getThreadLocalAccessors();
    Accessors accessors = known;
    if (!areSame(accessors.all, registered)) {
      List<ThreadLocalAccessor<?>> all = List.copyOf(registered);
      List<ThreadLocalAccessor<?>> carried =
          all.stream()
              .filter(
                  accessor ->
                      !skipped.contains(String.valueOf(accessor.key()))
                          && !skipped.contains(accessor.getClass().getName()))
              .toList();
      Earlier<?> idle = null;
      for (ThreadLocalAccessor<?> accessor : carried) {
        idle = new Earlier<>(accessor, null, false, idle);
      }
      accessors = new Accessors(all, carried, idle);
      known = accessors;
    }
    return accessors;
  }

  /** Not equals, whose iterators would be made on every hop. */
  private static boolean areSame(List<?> known, List<?> registered) {
    try {
      for (int i = 0; i < known.size(); i++) {
        if (known.get(i) != registered.get(i)) {
          return false;
        }
      }
      return known.size() == registered.size();
    } catch (IndexOutOfBoundsException removed) {
      return false;
    }
  }

  private static @Nullable Map<Object, Object> valuesOf(List<ThreadLocalAccessor<?>> accessors) {
    Map<Object, Object> values = null;
    for (int i = 0; i < accessors.size(); i++) {
      Object value = accessors.get(i).getValue();
      if (value != null) {
        values = values == null ? new HashMap<>(4) : values;
        values.put(accessors.get(i).key(), value);
      }
    }
    return values;
  }

  /** An accessor that has the value already is left alone, since setting it may open a scope. */
  @SuppressWarnings("unchecked") // the value came from an accessor with this key
  private static <V> Earlier<V> set(
      ThreadLocalAccessor<V> accessor, @Nullable Object value, @Nullable Earlier<?> before) {
    V earlier = accessor.getValue();
    if (value == null && earlier != null) {
      accessor.setValue();
    } else if (value != null && value != earlier) {
      accessor.setValue((V) value);
    }
    return new Earlier<>(accessor, earlier, value != earlier, before);
  }

  /** Two applications in one JVM share one bridge. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RegistryBridge bridge
        && bridge.registry == registry
        && bridge.skipped.equals(skipped);
  }

  @Override
  public int hashCode() {
    return Objects.hash(registry, skipped);
  }

  /** What one accessor held, and those that were set before it. */
  public record Earlier<V>(
      ThreadLocalAccessor<V> accessor,
      @Nullable V value,
      boolean replaced,
      @Nullable Earlier<?> before) {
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
