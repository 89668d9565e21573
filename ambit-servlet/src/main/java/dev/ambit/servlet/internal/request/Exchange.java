package dev.ambit.servlet.internal.request;

import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.servlet.internal.session.SessionLink;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** One request, from its admission to its end. It is kept as a request attribute. */
public final class Exchange {
  public final UnitOfWork work;
  public final RequestContext context;
  final SessionLink session;

  /** The filters that the request is inside. */
  public final List<Filter> appearances = Collections.synchronizedList(new ArrayList<>(2));

  final AsyncCompletion completion;
  private volatile boolean dispatched;
  private volatile boolean dispatching;
  private volatile boolean endsWhenDestroyed;

  Exchange(
      UnitOfWork work,
      RequestContext.Identity<?> identity,
      SessionLink session,
      Set<Exchange> async) {
    this.completion = new AsyncCompletion(this, async);
    this.work = work;
    this.context = new RequestContext(identity, work.context());
    this.session = session;
  }

  public boolean isDispatching() {
    return dispatching;
  }

  void setDispatching(boolean value) {
    dispatching = value;
    if (!value) {
      dispatched = true;
    }
  }

  boolean hasDispatched() {
    return dispatched;
  }

  /** Tells whether an error page, async work or a cleanup may follow the present dispatch. */
  boolean goesOnAfter(ServletRequest request, HttpServletResponse response) {
    return dispatched
        || work.hasCleanup()
        || session.isUsed()
        || response.getStatus() >= 400
        || request.getDispatcherType() != DispatcherType.REQUEST
        || request.isAsyncStarted();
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
    if (session.isUsed()) {
      work.whenClosed(session::release);
    }
    work.end(context.shared.context());
  }
}
