package dev.ambit.servlet.internal.request;

import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.servlet.internal.session.SessionLink;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** One request, from its admission to its end. It is kept as a request attribute. */
public final class Exchange {
  public final UnitOfWork work;
  public final RequestContext context;
  final SessionLink session;

  /** The filters that the request is inside. */
  public final List<Filter> appearances = Collections.synchronizedList(new ArrayList<>(2));

  private final AtomicInteger completionListeners = new AtomicInteger();
  private volatile boolean dispatching;
  private volatile boolean endsWhenDestroyed;

  Exchange(UnitOfWork work, RequestContext.Identity<?> identity, SessionLink session) {
    this.work = work;
    this.context = new RequestContext(identity, work.context());
    this.session = session;
    work.whenClosed(session::release);
  }

  public boolean isDispatching() {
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

  public void requestDestroyed() {
    if (endsWhenDestroyed) {
      end();
    }
  }

  void end() {
    session.forgetRequest();
    work.end(context.shared.context());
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
