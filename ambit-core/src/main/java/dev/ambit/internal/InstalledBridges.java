package dev.ambit.internal;

import org.jspecify.annotations.Nullable;

/** Bridged state that one frame has put on a thread, with what is needed to take it off again. */
public final class InstalledBridges {
  private static final RegisteredBridge[] NONE = {};

  private @Nullable BridgedState state;
  private RegisteredBridge[] bridges = NONE;
  private @Nullable Object[] earlier = NONE;
  private int installed;

  private InstalledBridges(@Nullable BridgedState state) {
    this.state = state;
  }

  /**
   * Installs {@code state}; a null state hides the thread's. Returns null if there is no bridge.
   */
  public static @Nullable InstalledBridges of(@Nullable BridgedState state) {
    InstalledBridges installation = suspended(state);
    if (installation != null) {
      installation.resume();
    }
    return installation;
  }

  /** Like {@link #of}, but installs nothing until {@link #resume}. */
  public static @Nullable InstalledBridges suspended(@Nullable BridgedState state) {
    return BridgedState.inUse() ? new InstalledBridges(state) : null;
  }

  /** Installs the state. If a bridge throws, the thread is left as it was. */
  public void resume() {
    RegisteredBridge[] current = BridgedState.registered();
    bridges = current == null ? NONE : current;
    earlier = new Object[bridges.length];
    try {
      for (RegisteredBridge bridge : bridges) {
        Object own = BridgedState.stateOf(state, bridge, installed);
        earlier[installed] = own == BridgedState.SKIPPED ? own : bridge.install(own);
        installed++;
      }
    } catch (Throwable t) {
      restore();
      throw t;
    }
  }

  /** Restores the thread, and keeps what it held for the next {@link #resume}. Never throws. */
  public @Nullable BridgedState suspend() {
    if (installed > 0) {
      try {
        state = BridgedState.capture();
      } catch (Throwable t) {
        Log.error("A bridge failed to capture, so a strand keeps its earlier bridged state.", t);
      }
      restore();
    }
    return state;
  }

  /** Puts back what the thread held before, last bridge first. Never throws. */
  public void restore() {
    while (installed > 0) {
      int i = --installed;
      Object value = earlier[i];
      earlier[i] = null;
      try {
        if (value != BridgedState.SKIPPED) {
          bridges[i].restore(value);
        }
      } catch (Throwable t) {
        Log.error(
            "Bridge "
                + bridges[i]
                + " failed to restore, so its state may be left on this thread. Its restore method must not throw.",
            t);
      }
    }
  }
}
