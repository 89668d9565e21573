package dev.ambit.hold.internal;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.internal.Log;
import java.lang.ref.Cleaner;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A captured context whose scopes are kept open for one piece of work. The hold goes when that has
 * run, is abandoned, or is garbage collected. Later runs have the context without the hold.
 */
public final class HeldContext {
  /** The only way to learn that an executor has dropped a task in silence. */
  private static final Cleaner DROPPED = Cleaner.create();

  private final Release release;
  private final Cleaner.Cleanable cleanable;

  /**
   * @param hold null if there are no scopes
   */
  public HeldContext(Context context, @Nullable HeldScopes hold) {
    release = new Release(hold == null ? context : hold.activateIn(context), hold);
    cleanable = hold == null ? () -> {} : DROPPED.register(this, release);
  }

  public Context context() {
    return release.context;
  }

  public boolean holdsScopes() {
    return release.hold.get() != null;
  }

  public void run(Runnable work) {
    call(
        () -> {
          work.run();
          return work;
        });
  }

  public <R extends @Nullable Object, X extends Throwable> R call(Operation<R, X> work) throws X {
    return callIn(release.context, work);
  }

  /**
   * Like {@link #call}, in another context.
   *
   * @param entered null to leave the thread as it is
   */
  public <R extends @Nullable Object, X extends Throwable> R callIn(
      @Nullable Context entered, Operation<R, X> work) throws X {
    HeldScopes hold = release.take();
    cleanable.clean();
    try {
      return entered == null ? work.call() : entered.call(work);
    } finally {
      release.close(hold);
    }
  }

  /** Releases the hold, unless the work has started. */
  public void abandon() {
    cleanable.clean();
  }

  /** Returns a way to {@link #abandon} that does not keep this reachable. */
  public Cleaner.Cleanable abandoner() {
    return cleanable;
  }

  private static final class Release implements Runnable {
    final Context context;
    private final AtomicReference<@Nullable HeldScopes> hold;

    Release(Context context, @Nullable HeldScopes hold) {
      this.context = context;
      this.hold = new AtomicReference<@Nullable HeldScopes>(hold);
    }

    @Nullable HeldScopes take() {
      return hold.getAndSet(null);
    }

    @Override
    public void run() {
      close(take());
    }

    /**
     * Nobody is waiting for the outcome of a cleanup that a task's end sets off, so it is logged.
     */
    void close(@Nullable HeldScopes taken) {
      if (taken != null && !taken.releaseThoseInUse()) {
        try {
          context.run(taken::releaseTheRest);
        } catch (RuntimeException e) {
          Log.error("A scope that a task had held did not close cleanly.", e);
        }
      }
    }
  }
}
