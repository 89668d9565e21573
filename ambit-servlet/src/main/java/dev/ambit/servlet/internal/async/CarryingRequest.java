package dev.ambit.servlet.internal.async;

import dev.ambit.servlet.internal.context.RequestContext;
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
public final class CarryingRequest extends HttpServletRequestWrapper {
  private final RequestContext owner;
  private volatile @Nullable CarryingAsyncContext async;
  private @Nullable CarryingInput input;

  public CarryingRequest(HttpServletRequest request, RequestContext owner) {
    super(request);
    this.owner = owner;
  }

  static ServletRequest of(ServletRequest request, RequestContext owner) {
    for (ServletRequest inner = request;
        inner instanceof ServletRequestWrapper wrapper;
        inner = wrapper.getRequest()) {
      if (wrapper instanceof CarryingRequest own && own.owner == owner) {
        return request;
      }
    }
    return request instanceof HttpServletRequest http ? new CarryingRequest(http, owner) : request;
  }

  /**
   * Returns a number that changes whenever an attribute of {@code request} is set or removed, or -1
   * if it does not wrap one of these.
   */
  public static int attributeWrites(ServletRequest request) {
    for (ServletRequest inner = request;
        inner instanceof ServletRequestWrapper wrapper;
        inner = wrapper.getRequest()) {
      if (wrapper instanceof CarryingRequest own) {
        return own.owner.attributeWrites.get() & Integer.MAX_VALUE;
      }
    }
    return -1;
  }

  @Override
  public void setAttribute(String name, @Nullable Object value) {
    super.setAttribute(name, value);
    owner.attributeWrites.incrementAndGet();
  }

  @Override
  public void removeAttribute(String name) {
    super.removeAttribute(name);
    owner.attributeWrites.incrementAndGet();
  }

  @Override
  public AsyncContext startAsync() {
    owner.share();
    return carry(super.startAsync());
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    owner.share();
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
        : CarryingAsyncContext.of(current, owner);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    ServletInputStream stream = super.getInputStream();
    if ((stream instanceof CarryingInput own && own.owner == owner) || !isAsyncSupported()) {
      return stream;
    }
    if (input == null || input.delegate != stream) {
      input = new CarryingInput(stream, owner);
    }
    return input;
  }

  /** Returns the container's async context, if async was started in this dispatch. */
  public @Nullable AsyncContext started() {
    CarryingAsyncContext known = async;
    if (known != null) {
      return CarryingAsyncContext.unwrap(known);
    }
    return isAsyncStarted() ? CarryingAsyncContext.unwrap(super.getAsyncContext()) : null;
  }

  private AsyncContext carry(AsyncContext started) {
    CarryingAsyncContext carrying = CarryingAsyncContext.of(started, owner);
    async = carrying;
    return carrying;
  }
}
