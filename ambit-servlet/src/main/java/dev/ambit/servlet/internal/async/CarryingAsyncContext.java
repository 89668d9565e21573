package dev.ambit.servlet.internal.async;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.servlet.internal.context.RequestContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An async context whose tasks and listeners run in its own request's context, whoever calls it.
 */
final class CarryingAsyncContext implements AsyncContext {
  final AsyncContext delegate;
  private final RequestContext owner;

  private CarryingAsyncContext(AsyncContext delegate, RequestContext owner) {
    this.delegate = delegate;
    this.owner = owner;
  }

  /** After a forward from another application, {@code async} carries that one's context. */
  static CarryingAsyncContext of(AsyncContext async, RequestContext owner) {
    return async instanceof CarryingAsyncContext carrying && carrying.owner == owner
        ? carrying
        : new CarryingAsyncContext(async, owner);
  }

  static AsyncContext unwrap(AsyncContext async) {
    return async instanceof CarryingAsyncContext carrying ? unwrap(carrying.delegate) : async;
  }

  @Override
  public void start(Runnable task) {
    requireNonNull(task, "task");
    owner.share();
    // In a broadcast the caller is another request, whose values must not come along.
    Context start = owner.isCurrent() ? Context.capture() : owner.shared.context();
    delegate.start(() -> owner.callBack(start, task::run));
  }

  @Override
  public void addListener(AsyncListener listener) {
    delegate.addListener(carry(listener));
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    delegate.addListener(carry(listener), request, response);
  }

  @Override
  public void dispatch() {
    owner.share();
    delegate.dispatch();
  }

  @Override
  public void dispatch(String path) {
    owner.share();
    delegate.dispatch(path);
  }

  @Override
  public void dispatch(ServletContext servletContext, String path) {
    owner.share();
    delegate.dispatch(servletContext, path);
  }

  @Override
  public void complete() {
    owner.share();
    delegate.complete();
  }

  @Override
  public ServletRequest getRequest() {
    return CarryingRequest.of(delegate.getRequest(), owner);
  }

  @Override
  public ServletResponse getResponse() {
    return CarryingResponse.of(delegate.getResponse(), owner);
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return delegate.hasOriginalRequestAndResponse();
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return delegate.createListener(type);
  }

  @Override
  public void setTimeout(long timeout) {
    delegate.setTimeout(timeout);
  }

  @Override
  public long getTimeout() {
    return delegate.getTimeout();
  }

  /** Lets an application find the context from an event among those that it has kept. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CarryingAsyncContext carrying && delegate.equals(carrying.delegate);
  }

  @Override
  public int hashCode() {
    return delegate.hashCode();
  }

  private AsyncListener carry(AsyncListener listener) {
    requireNonNull(listener, "listener");
    owner.share();
    return new AsyncListener() {
      @Override
      public void onComplete(AsyncEvent event) throws IOException {
        owner.callBack(() -> listener.onComplete(carry(event)));
      }

      @Override
      public void onTimeout(AsyncEvent event) throws IOException {
        owner.callBack(() -> listener.onTimeout(carry(event)));
      }

      @Override
      public void onError(AsyncEvent event) throws IOException {
        owner.callBack(() -> listener.onError(carry(event)));
      }

      @Override
      public void onStartAsync(AsyncEvent event) throws IOException {
        owner.callBack(() -> listener.onStartAsync(carry(event)));
      }
    };
  }

  private AsyncEvent carry(AsyncEvent event) {
    AsyncContext async = event.getAsyncContext();
    return new AsyncEvent(
        async == delegate ? this : of(async, owner),
        event.getSuppliedRequest(),
        event.getSuppliedResponse(),
        event.getThrowable());
  }
}
