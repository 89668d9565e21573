package dev.ambit.spi;

import dev.ambit.common.internal.TaskValues;
import dev.ambit.internal.AdditiveBridge;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.SelectiveCapture;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Carries the value of a user's thread-local. Two for one thread-local are equal. */
@SuppressWarnings({"unchecked", "NullAway"}) // it is handed back only what the thread-local held
final class ThreadLocalBridge<T extends @Nullable Object>
    implements Bridge<Object, @Nullable Object>, SelectiveCapture, AdditiveBridge {
  private final ThreadLocal<T> local;
  private final @Nullable UnaryOperator<T> copier;
  private final boolean mayHaveInitialValue;

  /** A copy that stays as it is. Each entry gets a copy of that. */
  private record Snapshot(Object value) {}

  /**
   * @param copier null to follow {@link TaskValues}
   */
  ThreadLocalBridge(ThreadLocal<T> local, @Nullable UnaryOperator<T> copier) {
    this.local = local;
    this.copier = copier;
    mayHaveInitialValue =
        local.getClass() != ThreadLocal.class && local.getClass() != InheritableThreadLocal.class;
  }

  @Override
  public @Nullable Object capture() {
    return capture(CaptureReason.HOP);
  }

  @Override
  public @Nullable Object capture(CaptureReason reason) {
    if (reason == CaptureReason.BEGINNING && mayHaveInitialValue) {
      // An initial value, such as an empty map, is filled by each request that the thread serves.
      // Each must make its own, or an earlier request's task would read a later one's entries.
      return null;
    }
    T value = local.get();
    if (value == null || (reason != CaptureReason.HOP && reason != CaptureReason.RELAY)) {
      return value;
    }
    Object own =
        copier == null && reason == CaptureReason.HOP
            ? TaskValues.forTask(local, value)
            : copy(value);
    return own == value || own == null ? own : new Snapshot(own);
  }

  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    T own = local instanceof InheritableThreadLocal<?> ? null : local.get();
    return own == null || (mayHaveInitialValue && mayBeInitial(own)) ? captured : own;
  }

  /** If no two initial values are equal, as with an ArrayDeque, any value may be one. */
  private boolean mayBeInitial(T value) {
    try {
      T initial = initialValue();
      return value.equals(initial) || !Objects.equals(initial, initialValue());
    } finally {
      local.set(value);
    }
  }

  private T initialValue() {
    local.remove();
    return local.get();
  }

  @Override
  public @Nullable Object install(@Nullable Object state) {
    Object earlier = local.get();
    restore(state instanceof Snapshot snapshot ? copy(snapshot.value) : state);
    return earlier;
  }

  @Override
  public void restore(@Nullable Object earlier) {
    if (earlier == null) {
      local.remove();
    } else {
      local.set((T) earlier);
    }
  }

  private @Nullable Object copy(Object value) {
    return copier == null ? TaskValues.copy(value) : copier.apply((T) value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ThreadLocalBridge<?> bridge && bridge.local == local;
  }

  @Override
  public int hashCode() {
    return local.hashCode();
  }
}
