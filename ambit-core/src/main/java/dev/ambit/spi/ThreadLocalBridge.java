package dev.ambit.spi;

import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.SelectiveCapture;
import org.jspecify.annotations.Nullable;

/** Carries the value of a user's thread-local. */
@SuppressWarnings({"unchecked", "NullAway"}) // it is handed back only what the thread-local held
record ThreadLocalBridge<T extends @Nullable Object>(ThreadLocal<T> local)
    implements Bridge<Object, @Nullable Object>, SelectiveCapture {
  @Override
  public @Nullable Object capture() {
    return local.get();
  }

  /**
   * An initial value, such as an empty map, is filled by each request that the thread serves. Each
   * must make its own, or an earlier request's task would read a later one's entries.
   */
  @Override
  public @Nullable Object capture(CaptureReason reason) {
    boolean mayHaveInitialValue =
        local.getClass() != ThreadLocal.class && local.getClass() != InheritableThreadLocal.class;
    return reason == CaptureReason.BEGINNING && mayHaveInitialValue ? null : capture();
  }

  @Override
  public @Nullable Object install(@Nullable Object state) {
    Object earlier = local.get();
    restore(state);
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
}
