package dev.ambit.boundary.internal;

import dev.ambit.Context;
import dev.ambit.lifespan.Admission;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.registry.Registry;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import dev.ambit.spi.internal.Captures;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Begins the units of work of one application: HTTP requests, calls, messages and runs of jobs. An
 * entry point calls {@link #tryBegin}, runs the work in {@link UnitOfWork#context()}, and calls
 * {@link UnitOfWork#end}.
 */
public final class Boundary {
  private static final List<BoundaryListener> LISTENERS = new CopyOnWriteArrayList<>();

  private final RunningLifespan lifespan;
  private final Context state;
  private final @Nullable NamedScopes requestScopes;

  /**
   * Makes a boundary whose work has a request scope if the lifespan binds {@code Scopes.CURRENT}.
   */
  public Boundary(RunningLifespan lifespan) {
    this(lifespan, lifespan.state());
  }

  /** Makes a boundary whose work begins from {@code state}, which extends the lifespan's. */
  public Boundary(RunningLifespan lifespan, Context state) {
    this.lifespan = lifespan;
    this.state = state;
    this.requestScopes = NamedScopes.in(state, "request");
  }

  /** Tells {@code listener} of all work that begins in this JVM, until the result is run. */
  public static Runnable listen(BoundaryListener listener) {
    LISTENERS.add(listener);
    return () -> LISTENERS.remove(listener);
  }

  /**
   * Like {@link #tryBegin(Object, Object, UnaryOperator)}, for work that adds nothing to the state.
   */
  public @Nullable UnitOfWork tryBegin(Object label) {
    return tryBegin(label, null, UnaryOperator.identity());
  }

  /**
   * Begins a unit of work on the calling thread, for a source that cannot be told to try later.
   * Once shutdown has begun the work still runs, in the empty context. Listeners are shown {@code
   * WorkFrame.class} as its origin.
   */
  public WorkFrame enter(Object label, UnaryOperator<Context> prepare) {
    return new WorkFrame(
        tryBegin(
            label,
            WorkFrame.class,
            start -> Registry.openIn(prepare.apply(Captures.beginning(start)))));
  }

  public WorkFrame enter(Object label) {
    return enter(label, UnaryOperator.identity());
  }

  /**
   * Admits a unit of work, and opens its request scope.
   *
   * @param label its text names the work in listings and logs
   * @param origin the transport's own object for the work, which listeners are shown
   * @param prepare makes the work's context from the lifespan's state, once it is admitted
   * @return null once shutdown has begun
   */
  public @Nullable UnitOfWork tryBegin(
      Object label, @Nullable Object origin, UnaryOperator<Context> prepare) {
    Admission admission = lifespan.tryAdmit().orElse(null);
    if (admission == null) {
      return null;
    }
    Lease scope = requestScopes == null ? null : requestScopes.tryOpen(label);
    if (scope == null && requestScopes != null) {
      admission.close();
      return null;
    }
    UnitOfWork work = new UnitOfWork(label, lifespan, admission, scope);
    try {
      work.beginFrom(prepare.apply(state));
    } catch (Throwable failure) {
      work.end(state);
      throw failure;
    }
    for (BoundaryListener listener : LISTENERS) {
      work.show(listener, origin);
    }
    return work;
  }
}
