package dev.ambit.micrometer;

import static java.util.Objects.requireNonNull;

import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries the state of Micrometer's accessors on Ambit's hops. */
public final class AccessorBridge {
  private AccessorBridge() {}

  /**
   * Returns a bridge for {@link Bridges#register}. Bridges for one accessor are equal.
   *
   * @throws IllegalArgumentException for Ambit's own accessor, which would capture itself for ever
   */
  public static Bridge<?, ?> of(ThreadLocalAccessor<?> accessor) {
    if (requireNonNull(accessor, "accessor") instanceof AmbitAccessor) {
      throw new IllegalArgumentException(
          "Ambit's own accessor cannot be a bridge. Use registerAll, which skips it.");
    }
    return new Carrier<>(accessor);
  }

  /**
   * Registers a bridge for each accessor that {@code registry} has now, and returns the new ones.
   */
  public static List<Bridge<?, ?>> registerAll(ContextRegistry registry) {
    List<Bridge<?, ?>> added = new ArrayList<>();
    for (ThreadLocalAccessor<?> accessor : registry.getThreadLocalAccessors()) {
      Bridge<?, ?> bridge = accessor instanceof AmbitAccessor ? null : of(accessor);
      if (bridge != null && Bridges.register(bridge)) {
        added.add(bridge);
      }
    }
    return List.copyOf(added);
  }

  private record Carrier<V>(ThreadLocalAccessor<V> accessor) implements Bridge<V, @Nullable V> {
    @Override
    public @Nullable V capture() {
      return accessor.getValue();
    }

    @Override
    public @Nullable V install(@Nullable V state) {
      V earlier = accessor.getValue();
      if (state == null) {
        accessor.setValue();
      } else {
        accessor.setValue(state);
      }
      return earlier;
    }

    @Override
    public void restore(@Nullable V earlier) {
      if (earlier == null) {
        accessor.restore();
      } else {
        accessor.restore(earlier);
      }
    }
  }
}
