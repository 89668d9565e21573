package dev.ambit.spi;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.BridgedState;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.ComparingBridge;
import dev.ambit.internal.HandOffStack;
import dev.ambit.internal.RegisteredBridge;
import dev.ambit.internal.SelectiveCapture;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The bridges in force, for every thread. With none registered, they cost nothing. */
public final class Bridges {
  private static final List<Registered<?, ?>> REGISTERED = new ArrayList<>();

  static {
    // Bridged state may be all there is to carry, so have the engine meet the agent now.
    requireNonNull(Context.empty());
  }

  private Bridges() {}

  /**
   * Returns a bridge for a thread-local that you already have, such as a tenant holder. Bridges for
   * one thread-local are equal.
   *
   * <p>A task gets the result of {@code childValue}, if the thread-local overrides that. Otherwise
   * it gets its own copy of a JDK collection that is not thread-safe, and the very object that its
   * submitter had if it is anything else.
   *
   * <pre>{@code
   * Bridges.register(Bridges.of(Tenants.CURRENT));
   * }</pre>
   */
  public static <T extends @Nullable Object> Bridge<?, ?> of(ThreadLocal<T> threadLocal) {
    return new ThreadLocalBridge<>(requireNonNull(threadLocal, "threadLocal"), null);
  }

  /**
   * Like {@link #of(ThreadLocal)}, with your own way to copy a value. Pass {@code value -> value}
   * to have tasks share it.
   *
   * @param copy called as work is handed over, and again on that result each time the work is
   *     entered; never with null
   */
  public static <T extends @Nullable Object> Bridge<?, ?> of(
      ThreadLocal<T> threadLocal, UnaryOperator<T> copy) {
    return new ThreadLocalBridge<>(
        requireNonNull(threadLocal, "threadLocal"), requireNonNull(copy, "copy"));
  }

  /**
   * Adds a bridge. A context captured earlier holds no state for it, so entering one hides the
   * thread's.
   *
   * @return false if an equal bridge is already registered, in which case nothing changes
   */
  public static synchronized boolean register(Bridge<?, ?> bridge) {
    requireNonNull(bridge, "bridge");
    if (REGISTERED.stream().anyMatch(registered -> registered.bridge.equals(bridge))) {
      return false;
    }
    REGISTERED.add(new Registered<>(bridge));
    BridgedState.use(REGISTERED);
    return true;
  }

  /**
   * Removes a bridge. Frames that are open still restore it when they end.
   *
   * @return false if it was not registered
   */
  public static synchronized boolean unregister(Bridge<?, ?> bridge) {
    boolean removed = REGISTERED.removeIf(registered -> registered.bridge.equals(bridge));
    BridgedState.use(REGISTERED);
    return removed;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // a bridge is handed back only what it returned
  private record Registered<S, R extends @Nullable Object>(
      Bridge<S, R> bridge,
      @Nullable SelectiveCapture selective,
      @Nullable ComparingBridge comparing,
      HandOffStack.@Nullable Reader stackReader)
      implements RegisteredBridge {
    Registered(Bridge<S, R> bridge) {
      this(
          bridge,
          bridge instanceof SelectiveCapture selective ? selective : null,
          bridge instanceof ComparingBridge comparing ? comparing : null,
          bridge instanceof HandOffStack.Reader reader ? reader : null);
    }

    @Override
    public @Nullable Object capture(CaptureReason reason) {
      return selective == null ? bridge.capture() : selective.capture(reason);
    }

    @Override
    public boolean stillHas(@Nullable Object state) {
      return comparing == null
          ? Objects.equals(state, capture(CaptureReason.RELAY))
          : comparing.stillHas(state);
    }

    @Override
    public @Nullable Object install(@Nullable Object state) {
      return bridge.install((S) state);
    }

    @Override
    public void restore(@Nullable Object earlier) {
      bridge.restore((R) earlier);
    }

    @Override
    public String toString() {
      return bridge.getClass().getName();
    }
  }
}
