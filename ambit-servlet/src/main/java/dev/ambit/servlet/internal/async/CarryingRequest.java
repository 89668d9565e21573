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
    return request instanceof HttpServletRequest http && !isIn(request, owner)
        ? new CarryingRequest(http, owner)
        : request;
  }

  /** Tells whether calls on {@code request} pass through one of {@code owner}'s wrappers. */
  public static boolean isIn(ServletRequest request, RequestContext owner) {
    for (ServletRequest inner = request;
        inner instanceof ServletRequestWrapper wrapper;
        inner = wrapper.getRequest()) {
      if (wrapper instanceof CarryingRequest own && own.owner == owner) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void setAttribute(String name, @Nullable Object value) {
    super.setAttribute(name, value);
    changed();
  }

  @Override
  public void removeAttribute(String name) {
    super.removeAttribute(name);
    changed();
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

  private void changed() {
    if (!owner.attributesChanged) {
      owner.attributesChanged = true;
    }
  }

  private AsyncContext carry(AsyncContext started) {
    CarryingAsyncContext carrying = CarryingAsyncContext.of(started, owner);
    async = carrying;
    return carrying;
  }
}
