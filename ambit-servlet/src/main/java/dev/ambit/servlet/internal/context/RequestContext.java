package dev.ambit.servlet.internal.context;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import org.jspecify.annotations.Nullable;

/** Runs a servlet request's callbacks in its context, whichever thread the container picks. */
public final class RequestContext {
  public final SharedContext shared;

  /** A framework's copy of the request, for its tasks. */
  public volatile @Nullable Object copy;

  /**
   * Whether an attribute has been set or removed, through any of the request's wrappers, since that
   * was made.
   */
  public volatile boolean attributesChanged = true;

  private final Identity<?> identity;

  /** The binding that tells one request's work from another's. */
  public record Identity<T>(ContextVar<T> variable, T request) {
    public Context bindIn(Context context) {
      return context.with(variable, request);
    }

    boolean isBound() {
      return variable.isBound() && variable.get() == request;
    }
  }

  /** A listener's method. */
  public interface Callback<X extends Exception> {
    void run() throws X;
  }

  public RequestContext(Identity<?> identity, Context start) {
    this.identity = identity;
    this.shared = new SharedContext(start);
  }

  /** Tells whether the calling thread works for some other servlet request. */
  public boolean isInAnother() {
    return identity.variable.isBound() && !isCurrent();
  }

  public Identity<?> identity() {
    return identity;
  }

  /** Tells whether the calling thread works for this request, and not for another or none. */
  public boolean isCurrent() {
    return identity.isBound();
  }

  /** Enters the request's context, unless the calling thread is in it. */
  public @Nullable Frame rejoin() {
    return isCurrent() ? null : shared.context().enter();
  }

  /** Returns the dispatch or callback of this request that the calling thread is running. */
  public SharedContext.@Nullable Turn turn() {
    return isCurrent() ? shared.turn() : null;
  }

  /** Lets the work that the caller is about to hand to the container see what it has bound. */
  public void share() {
    SharedContext.Turn turn = turn();
    if (turn != null) {
      turn.handOver();
    }
  }

  /** Runs a listener's method in the request's context. */
  public <X extends Exception> void callBack(Callback<X> callback) throws X {
    callBack(shared.context(), callback);
  }

  public <X extends Exception> void callBack(Context start, Callback<X> callback) throws X {
    try (SharedContext.Turn turn = shared.begin(start)) {
      try {
        callback.run();
      } finally {
        turn.finish(true);
      }
    }
  }
}
