package dev.ambit.servlet;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.internal.Log;
import dev.ambit.lifespan.Admission;
import dev.ambit.scope.internal.Lease;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One request, from its admission to its end. It is kept as a request attribute. */
final class Exchange {
  final RequestInfo info;
  final SharedContext shared;
  final SessionLink session;

  /** The filters that the request is inside. */
  final List<AmbitFilter> appearances = Collections.synchronizedList(new ArrayList<>(2));

  private final Lease requestScope;
  private final List<Runnable> endActions = new CopyOnWriteArrayList<>();
  private final AtomicBoolean ended = new AtomicBoolean();
  private final AtomicInteger completionListeners = new AtomicInteger();
  private volatile boolean dispatching;
  private volatile boolean endsWhenDestroyed;

  Exchange(
      RequestInfo info,
      Context start,
      Admission admission,
      Started application,
      boolean withSessions) {
    this.info = info;
    session = new SessionLink(application.sessions);
    requestScope = application.requests.open(info);
    // Work that holds the scope after the response counts as in flight, so shutdown waits for it.
    requestScope.afterClose(
        () -> {
          try (admission) {
            session.release();
          }
        });
    Context scoped = requestScope.activateIn(start);
    shared =
        new SharedContext(
            withSessions ? application.sessions.boundary.activateIn(scoped, session) : scoped);
  }

  /** Tells whether the calling thread works for this request, and not for another or none. */
  boolean isCurrent() {
    return RequestInfo.CURRENT.isBound() && RequestInfo.CURRENT.get() == info;
  }

  /** Enters the request's context, unless the calling thread is in it. */
  @Nullable Frame rejoin() {
    return isCurrent() ? null : shared.context().enter();
  }

  /** Returns the dispatch or callback of this request that the calling thread is running. */
  SharedContext.@Nullable Turn turn() {
    return isCurrent() ? shared.turn() : null;
  }

  /** Lets the work that the caller is about to hand to the container see what it has bound. */
  void share() {
    SharedContext.Turn turn = turn();
    if (turn != null) {
      turn.share();
    }
  }

  /** Runs a listener's method in the request's context. */
  <X extends Exception> void callBack(Callback<X> callback) throws X {
    callBack(shared.context(), callback);
  }

  <X extends Exception> void callBack(Context start, Callback<X> callback) throws X {
    try (SharedContext.Turn turn = shared.begin(start)) {
      try {
        callback.run();
      } finally {
        turn.share();
      }
    }
  }

  interface Callback<X extends Exception> {
    void run() throws X;
  }

  boolean isDispatching() {
    return dispatching;
  }

  void setDispatching(boolean value) {
    dispatching = value;
  }

  /** Ends the request after the async listeners added so far have been told of its completion. */
  void endOnCompletion(AsyncContext async) {
    async.addListener(new Completion(completionListeners.incrementAndGet()));
  }

  boolean endsOnCompletion() {
    return completionListeners.get() > 0;
  }

  void endWhenDestroyed() {
    endsWhenDestroyed = true;
  }

  void requestDestroyed() {
    if (endsWhenDestroyed) {
      end();
    }
  }

  boolean hasEnded() {
    return ended.get();
  }

  void end() {
    if (!ended.getAndSet(true)) {
      session.forgetRequest();
      shared.context().run(() -> Cleanups.logging(this::endRequestScope));
    }
  }

  void whenEnded(Runnable action) {
    endActions.add(action);
  }

  private void endRequestScope() {
    for (Runnable action : endActions) {
      try {
        action.run();
      } catch (Throwable failure) {
        Log.error("An action at the end of " + info + " failed.", failure);
      }
    }
    requestScope.end();
  }

  private final class Completion implements AsyncListener {
    private final int number;

    Completion(int number) {
      this.number = number;
    }

    @Override
    public void onComplete(AsyncEvent event) {
      if (isLatest()) {
        end();
      }
    }

    /** A new async cycle drops all listeners, and may begin where the filter is not mapped. */
    @Override
    public void onStartAsync(AsyncEvent event) {
      if (isLatest()) {
        event.getAsyncContext().addListener(this);
      }
    }

    // The container completes the request after a timeout or an error, and after any error page.
    @Override
    public void onTimeout(AsyncEvent event) {}

    @Override
    public void onError(AsyncEvent event) {}

    private boolean isLatest() {
      return number == completionListeners.get();
    }
  }
}
