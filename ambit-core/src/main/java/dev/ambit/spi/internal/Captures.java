package dev.ambit.spi.internal;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.BridgedState;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.EngineAccess;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Finer ways to capture than {@link Context#capture()}, for boundaries and integrations. */
public final class Captures {
  private static final EngineAccess<Context> ENGINE = engine();

  private Captures() {}

  /**
   * Returns the calling thread's bindings, and reads no bridge. Do not enter the result as it is.
   */
  public static Context bindings() {
    return ENGINE.bindings();
  }

  /** Returns {@code bindings} with the calling thread's bridged state. */
  public static Context withBridged(Context bindings, CaptureReason reason) {
    return ENGINE.withBridged(bindings, BridgedState.capture(reason));
  }

  /** Like {@link Context#capture()}, for work that will run {@code target}. */
  public static Context forCallOf(Method target) {
    return ENGINE.withBridged(bindings(), BridgedState.captureFor(target));
  }

  /**
   * Returns the context to come back to, for passing a result on. That is the one which was
   * entered, if nothing has changed since.
   */
  public static Context forRelay() {
    Context entered = bindings();
    return isUnchanged(entered) ? entered : withBridged(entered, CaptureReason.RELAY);
  }

  /** Returns {@code bindings} with the bridged state that {@code other} holds. */
  public static Context withBridgedOf(Context bindings, Context other) {
    return ENGINE.withBridged(bindings, ENGINE.bridgedOf(other));
  }

  /**
   * Returns {@code captured} for a thread on which the application's own wrappers have run first.
   * The bridged state that they have set stays, and the rest is as it was captured.
   */
  public static Context addedToOwn(Context captured) {
    return ENGINE.withBridged(captured, BridgedState.addedToOwn(ENGINE.bridgedOf(captured)));
  }

  /** Returns {@code bindings} with the state of a {@link CaptureReason#DRAFT}, read in full. */
  public static Context withResolved(Context bindings, @Nullable BridgedState draft) {
    return ENGINE.withBridged(bindings, draft == null ? null : draft.resolved());
  }

  /**
   * Returns the context in which a unit of work begins on the calling thread. That keeps what the
   * server has just set up there, such as a span. If the thread is inside other work, its bridged
   * state is that work's, and is hidden.
   */
  public static Context beginning(Context state) {
    return bindings().asMap().isEmpty()
        ? withBridged(state, CaptureReason.BEGINNING)
        : ENGINE.withBridged(state, null);
  }

  /**
   * Tells whether the calling thread is as it was when it captured {@code relay}, so that entering
   * that would change nothing.
   */
  public static boolean isUnchanged(Context relay) {
    BridgedState bridged = ENGINE.bridgedOf(relay);
    try {
      return shareBindings(bindings(), relay)
          && (bridged == null ? !BridgedState.inUse() : bridged.isUnchanged());
    } catch (RuntimeException unreadable) {
      return false;
    }
  }

  /** Tells whether the agent captures at each hand-off too. */
  public static boolean areByAgent() {
    return ENGINE.hasAgent();
  }

  /** Tells in constant time whether two contexts are known to have the same bindings. */
  public static boolean shareBindings(Context one, Context other) {
    return ENGINE.shareBindings(one, other);
  }

  /** Tells whether a context has neither bindings nor bridged state. */
  public static boolean holdsNothing(Context context) {
    BridgedState bridged = ENGINE.bridgedOf(context);
    return (bridged == null || bridged.isEmpty()) && context.asMap().isEmpty();
  }

  @SuppressWarnings("unchecked")
  private static EngineAccess<Context> engine() {
    requireNonNull(Context.empty());
    return (EngineAccess<Context>) requireNonNull(EngineAccess.instance);
  }
}
