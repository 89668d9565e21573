package dev.ambit.internal;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** What each registered bridge held at one moment. Immutable. */
public final class BridgedState {
  /** Null while there is none, so that the common case is one load. Replaced, never changed. */
  private static volatile Conduit @Nullable [] registered;

  private final Conduit[] conduits;
  private final @Nullable Object[] states;

  private BridgedState(Conduit[] conduits, @Nullable Object[] states) {
    this.conduits = conduits;
    this.states = states;
  }

  /** Replaces the set of registered bridges. */
  public static void use(Collection<? extends Conduit> conduits) {
    registered = conduits.isEmpty() ? null : conduits.toArray(new Conduit[0]);
  }

  public static boolean inUse() {
    return registered != null;
  }

  /** Reads every bridge. Returns null if none is registered. */
  public static @Nullable BridgedState capture() {
    Conduit[] conduits = registered;
    return conduits == null ? null : capture(conduits);
  }

  private static BridgedState capture(Conduit[] conduits) {
    @Nullable Object[] states = new Object[conduits.length];
    for (int i = 0; i < states.length; i++) {
      states[i] = conduits[i].capture();
    }
    return new BridgedState(conduits, states);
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

  static Conduit @Nullable [] registered() {
    return registered;
  }

  /** Returns null for a bridge that was registered after the capture. */
  @Nullable Object stateOf(Conduit conduit) {
    for (int i = 0; i < conduits.length; i++) {
      if (conduits[i] == conduit) {
        return states[i];
      }
    }
    return null;
  }
}
