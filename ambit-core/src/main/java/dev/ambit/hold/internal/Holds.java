package dev.ambit.hold.internal;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.scope.Hold;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.HeldContext;
import dev.ambit.scope.internal.Releases;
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

  private final Map<Hold, Cleaner.Cleanable> waiting = new ConcurrentHashMap<>();
  private volatile boolean released;

  /** Captures for work that will run as soon as a thread is free. */
  public static HeldContext forTask() {
    Context context = Context.capture();
    if (!Scopes.CURRENT.isBound()) {
      return new HeldContext(context, null);
    }
    Hold hold = Scopes.CURRENT.get().hold();
    return new HeldContext(hold.activateIn(context), Releases.of(hold));
  }

  /** Captures for work that waits for a time, a signal or a future, perhaps for ever. */
  public static HeldContext forWaiting() {
    return forWaiting(Context.capture());
  }

  /** The same, for a context that has just been captured. */
  public static HeldContext forWaiting(Context context) {
    return CURRENT.isBound() && Scopes.CURRENT.isBound()
        ? CURRENT.get().list(context, Scopes.CURRENT.get().hold())
        : new HeldContext(context, null);
  }

  private HeldContext list(Context context, Hold hold) {
    Releases scopes = Releases.of(hold);
    HeldContext held =
        new HeldContext(
            hold.activateIn(context),
            new Releases() {
              @Override
              public void theRest() {
                scopes.theRest();
              }

              @Override
              public boolean thoseInUse() {
                waiting.remove(hold);
                return scopes.thoseInUse();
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
