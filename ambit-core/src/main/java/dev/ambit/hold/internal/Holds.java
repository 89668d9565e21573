package dev.ambit.hold.internal;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.EngineAccess;
import dev.ambit.spi.internal.Captures;
import java.lang.ref.Cleaner;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Captures the calling thread's context with a hold on its scopes. An instance lists one
 * application's holds for work that is only waiting, so that shutdown need not wait with it.
 */
public final class Holds {
  /** Lifespan state. Without it, work that is only waiting holds nothing. */
  public static final ContextVar<Holds> CURRENT = ContextVar.named("ambit.holds");

  private final Map<HeldScopes, Cleaner.Cleanable> waiting = new ConcurrentHashMap<>();
  private volatile boolean released;

  static {
    // The agent's work may be a thread that never ends, so shutdown does not wait for it.
    EngineAccess.holder =
        () ->
            CURRENT.isBound()
                ? forWaiting(Captures.withBridged(Captures.bindings(), CaptureReason.RELAY))
                    ::abandon
                : null;
  }

  /** Captures for work that will run as soon as a thread is free. */
  public static HeldContext forTask() {
    return forTask(Context.capture());
  }

  /** The same, for a context that has just been captured. */
  public static HeldContext forTask(Context context) {
    return new HeldContext(context, HeldScopes.take());
  }

  /** Captures for work that waits for a time, a signal or a future, perhaps for ever. */
  public static HeldContext forWaiting() {
    return forWaiting(Context.capture());
  }

  /** The same, for a context that has just been captured. */
  public static HeldContext forWaiting(Context context) {
    HeldScopes hold = CURRENT.isBound() ? HeldScopes.take() : null;
    return hold == null ? new HeldContext(context, null) : CURRENT.get().list(context, hold);
  }

  private HeldContext list(Context context, HeldScopes hold) {
    HeldContext held =
        new HeldContext(
            context,
            new HeldScopes() {
              @Override
              public Context activateIn(Context inactive) {
                return hold.activateIn(inactive);
              }

              @Override
              public boolean releaseThoseInUse() {
                waiting.remove(hold);
                return hold.releaseThoseInUse();
              }

              @Override
              public void releaseTheRest() {
                hold.releaseTheRest();
              }
            });
    waiting.put(hold, held.abandoner());
    if (released) {
      held.abandon();
    }
    return held;
  }

  /** Releases the holds of all work that is still waiting, now and from now on. */
  public void releaseWaiting() {
    released = true;
    waiting.values().forEach(Cleaner.Cleanable::clean);
  }
}
