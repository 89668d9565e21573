package dev.ambit.servlet.internal.request;

import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.servlet.internal.session.SessionLink;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One request, from its admission to its end. It is kept as a request attribute. */
public final class Exchange {
  public final UnitOfWork work;
  public final RequestContext context;
  final SessionLink session;

  /** The filters that the request is inside. Replaced, never changed. */
  private volatile List<Filter> appearances = List.of();

  private final Set<Exchange> async;

  /** Null until the request goes async. */
  private volatile @Nullable AsyncCompletion completion;

  private volatile boolean dispatched;
  private volatile boolean dispatching;
  private volatile boolean endsWhenDestroyed;

  Exchange(
      UnitOfWork work,
      RequestContext.Identity<?> identity,
      SessionLink session,
      Set<Exchange> async) {
    this.async = async;
    this.work = work;
    this.context = new RequestContext(identity, work.context());
    this.session = session;
  }

  public List<Filter> appearances() {
    return appearances;
  }

  /**
   * Notes that the request has reached a filter. It comes alone in a list, so that the outermost
   * needs no new one.
   */
  public synchronized void enter(List<Filter> filter) {
    appearances =
        appearances.isEmpty()
            ? filter
            : Stream.concat(appearances.stream(), filter.stream()).toList();
  }

  public synchronized void leave(Filter filter) {
    List<Filter> rest = List.of();
    if (appearances.size() > 1) {
      rest = new ArrayList<>(appearances);
      rest.remove(filter);
    }
    appearances = rest;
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

  /** As {@link AsyncCompletion#afterDispatch}. */
  boolean endsAsync(
      ServletRequest request, @Nullable AsyncContext started, boolean failed, boolean sentError) {
    AsyncCompletion known = completion;
    if (known == null && started != null) {
      known = new AsyncCompletion(this, async);
      completion = known;
    }
    return known != null && known.afterDispatch(request, started, failed, sentError);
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
