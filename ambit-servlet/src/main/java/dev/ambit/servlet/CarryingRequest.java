package dev.ambit.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A request whose async context and read listener call back in the request's context. */
final class CarryingRequest extends HttpServletRequestWrapper {
  private final Exchange exchange;
  private volatile @Nullable CarryingAsyncContext async;
  private @Nullable CarryingInput input;

  CarryingRequest(HttpServletRequest request, Exchange exchange) {
    super(request);
    this.exchange = exchange;
  }

  static ServletRequest of(ServletRequest request, Exchange exchange) {
    for (ServletRequest inner = request;
        inner instanceof ServletRequestWrapper wrapper;
        inner = wrapper.getRequest()) {
      if (wrapper instanceof CarryingRequest own && own.exchange == exchange) {
        return request;
      }
    }
    return request instanceof HttpServletRequest http
        ? new CarryingRequest(http, exchange)
        : request;
  }

  @Override
  public AsyncContext startAsync() {
    exchange.share();
    return carry(super.startAsync());
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    exchange.share();
    return carry(super.startAsync(request, response));
  }

  @Override
  public @Nullable AsyncContext getAsyncContext() {
    CarryingAsyncContext known = async;
    AsyncContext current = super.getAsyncContext();
    if (current == null) {
      return null; // Spring's mock request, where a container would throw
    }
    return known != null
            && CarryingAsyncContext.unwrap(known) == CarryingAsyncContext.unwrap(current)
        ? known
        : CarryingAsyncContext.of(current, exchange);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream stream = super.getInputStream();
    if ((stream instanceof CarryingInput own && own.exchange == exchange) || !isAsyncSupported()) {
      return stream;
    }
    if (input == null || input.delegate != stream) {
      input = new CarryingInput(stream, exchange);
    }
    return input;
  }

  /** Returns the container's async context, if async was started in this dispatch. */
  @Nullable AsyncContext started() {
    CarryingAsyncContext known = async;
    if (known != null) {
      return CarryingAsyncContext.unwrap(known);
    }
    return isAsyncStarted() ? CarryingAsyncContext.unwrap(super.getAsyncContext()) : null;
  }

  private AsyncContext carry(AsyncContext started) {
    CarryingAsyncContext carrying = CarryingAsyncContext.of(started, exchange);
    async = carrying;
    return carrying;
  }
}
