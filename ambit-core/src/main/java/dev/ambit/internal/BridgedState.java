package dev.ambit.internal;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What each registered bridge held at one moment. Immutable. */
public final class BridgedState {
  /** Null while there is none, so that the common case is one load. Replaced, never changed. */
  private static volatile RegisteredBridge @Nullable [] registered;

  /** The state of a bridge that does not apply. The thread is then left as it is. */
  static final Object SKIPPED = new Object();

  private static volatile @Nullable Predicate<Object> applies;

  private final RegisteredBridge[] bridges;
  private final @Nullable Object[] states;

  private BridgedState(RegisteredBridge[] bridges, @Nullable Object[] states) {
    this.bridges = bridges;
    this.states = states;
  }

  /** Replaces the set of registered bridges. */
  public static void use(Collection<? extends RegisteredBridge> bridges) {
    registered = bridges.isEmpty() ? null : bridges.toArray(new RegisteredBridge[0]);
  }

  /**
   * Has each bridge apply only where {@code test} says so, on the thread that captures. It is for
   * applications that share a JVM.
   *
   * @param test null if all apply everywhere
   */
  public static void limit(@Nullable Predicate<Object> test) {
    applies = test;
  }

  static boolean applies(RegisteredBridge bridge) {
    Predicate<Object> test = applies;
    return test == null || test.test(bridge.bridge());
  }

  public static boolean inUse() {
    return registered != null;
  }

  /** Reads every bridge. Returns null if none is registered. */
  public static @Nullable BridgedState capture() {
    return capture(CaptureReason.HOP);
  }

  public static @Nullable BridgedState capture(CaptureReason reason) {
    RegisteredBridge[] bridges = registered;
    return bridges == null ? null : capture(bridges, reason, null);
  }

  /** Captures for a hop to a method that is known. */
  public static @Nullable BridgedState captureFor(Method target) {
    RegisteredBridge[] bridges = registered;
    return bridges == null ? null : capture(bridges, CaptureReason.HOP, target);
  }

  private static BridgedState capture(
      RegisteredBridge[] bridges, CaptureReason reason, @Nullable Method target) {
    @Nullable Object[] states = new Object[bridges.length];
    HandOffStack stack = null;
    for (int i = 0; i < states.length; i++) {
      HandOffStack.Reader reader = reason == CaptureReason.HOP ? bridges[i].stackReader() : null;
      if (!applies(bridges[i])) {
        states[i] = SKIPPED;
      } else if (reader == null) {
        states[i] = bridges[i].capture(reason);
      } else {
        stack = stack == null ? new HandOffStack(target) : stack;
        states[i] = reader.capture(stack);
      }
    }
    return new BridgedState(bridges, states);
  }

  /** Returns {@code captured}, except for what the calling thread has been given already. */
  public static @Nullable BridgedState addedToOwn(@Nullable BridgedState captured) {
    RegisteredBridge[] bridges = registered;
    if (bridges == null) {
      return null;
    }
    @Nullable Object[] states = new Object[bridges.length];
    for (int i = 0; i < states.length; i++) {
      Object state = stateOf(captured, bridges[i], i);
      states[i] =
          state != SKIPPED && bridges[i].bridge() instanceof AdditiveBridge additive
              ? additive.addToOwn(state)
              : state;
    }
    return new BridgedState(bridges, states);
  }

  /** Reads what was deferred. A bridge that fails then has no state. */
  public BridgedState resolved() {
    @Nullable Object[] read = states.clone();
    for (int i = 0; i < read.length; i++) {
      if (read[i] instanceof DeferredState deferred) {
        read[i] = null;
        try {
          read[i] = deferred.resolve();
        } catch (RuntimeException e) {
          Log.error("Bridge " + bridges[i] + " failed to capture, so its state is not kept.", e);
        }
      }
    }
    return new BridgedState(bridges, read);
  }

  /** Tells whether the calling thread has this state. */
  public boolean isUnchanged() {
    for (int i = 0; i < states.length; i++) {
      if (states[i] != SKIPPED && !bridges[i].stillHas(states[i])) {
        return false;
      }
    }
    return Arrays.equals(bridges, registered);
  }

  /** Tells whether no bridge held anything. */
  public boolean isEmpty() {
    for (Object state : states) {
      if (state != null && state != SKIPPED) {
        return false;
      }
    }
    return true;
  }

  /**
   * Reads the bridges whose class names are {@code wanted}, and gives each state that there is with
   * that name.
   */
  public static void read(Predicate<String> wanted, BiConsumer<String, Object> action) {
    RegisteredBridge[] bridges = registered;
    for (int i = 0; bridges != null && i < bridges.length; i++) {
      String name = bridges[i].toString();
      Object state =
          wanted.test(name) && applies(bridges[i]) ? bridges[i].capture(CaptureReason.PAUSE) : null;
      if (state != null) {
        action.accept(name, state);
      }
    }
  }

  static RegisteredBridge @Nullable [] registered() {
    return registered;
  }

  /** Returns null for a bridge that was registered after the capture, or if there was none. */
  static @Nullable Object stateOf(
      @Nullable BridgedState captured, RegisteredBridge bridge, int likelyPlace) {
    if (captured == null) {
      return applies(bridge) ? null : SKIPPED;
    }
    RegisteredBridge[] bridges = captured.bridges;
    if (likelyPlace < bridges.length && bridges[likelyPlace] == bridge) {
      return captured.states[likelyPlace];
    }
    for (int i = 0; i < bridges.length; i++) {
      if (bridges[i] == bridge) {
        return captured.states[i];
      }
    }
    return null;
  }
}
