package dev.ambit.internal;

import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What each registered bridge held at one moment. Immutable. */
public final class BridgedState {
  /** Null while there is none, so that the common case is one load. Replaced, never changed. */
  private static volatile RegisteredBridge @Nullable [] registered;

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

  public static boolean inUse() {
    return registered != null;
  }

  /** Reads every bridge. Returns null if none is registered. */
  public static @Nullable BridgedState capture() {
    return capture(CaptureReason.HOP);
  }

  public static @Nullable BridgedState capture(CaptureReason reason) {
    RegisteredBridge[] bridges = registered;
    return bridges == null ? null : capture(bridges, reason);
  }

  private static BridgedState capture(RegisteredBridge[] bridges, CaptureReason reason) {
    @Nullable Object[] states = new Object[bridges.length];
    HandOffStack stack = null;
    for (int i = 0; i < states.length; i++) {
      HandOffStack.Reader reader = reason == CaptureReason.HOP ? bridges[i].stackReader() : null;
      if (reader == null) {
        states[i] = bridges[i].capture(reason);
      } else {
        stack = stack == null ? new HandOffStack() : stack;
        states[i] = reader.capture(stack);
      }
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

  /** Tells whether no bridge held anything. */
  public boolean isEmpty() {
    for (Object state : states) {
      if (state != null) {
        return false;
      }
    }
    return true;
  }

  /** Gives each state that there is, with its bridge's class name. */
  public void forEach(BiConsumer<String, Object> action) {
    for (int i = 0; i < bridges.length; i++) {
      Object state = states[i];
      if (state != null) {
        action.accept(bridges[i].toString(), state);
      }
    }
  }

  static RegisteredBridge @Nullable [] registered() {
    return registered;
  }

  /** Returns null for a bridge that was registered after the capture. */
  @Nullable Object stateOf(RegisteredBridge bridge, int likelyPlace) {
    if (likelyPlace < bridges.length && bridges[likelyPlace] == bridge) {
      return states[likelyPlace];
    }
    for (int i = 0; i < bridges.length; i++) {
      if (bridges[i] == bridge) {
        return states[i];
      }
    }
    return null;
  }
}
