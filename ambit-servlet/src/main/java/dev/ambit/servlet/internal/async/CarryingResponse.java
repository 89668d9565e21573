package dev.ambit.servlet.internal.async;

import dev.ambit.servlet.internal.context.RequestContext;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A response whose write listener is called back in the request's context. */
public final class CarryingResponse extends HttpServletResponseWrapper {
  private final RequestContext owner;
  private @Nullable CarryingOutput output;
  private volatile boolean sentError;

  public CarryingResponse(HttpServletResponse response, RequestContext owner) {
    super(response);
    this.owner = owner;
  }

  static ServletResponse of(ServletResponse response, RequestContext owner) {
    for (ServletResponse inner = response;
        inner instanceof ServletResponseWrapper wrapper;
        inner = wrapper.getResponse()) {
      if (wrapper instanceof CarryingResponse own && own.owner == owner) {
        return response;
      }
    }
    return response instanceof HttpServletResponse http
        ? new CarryingResponse(http, owner)
        : response;
  }

  /** Tells whether the application has asked for an error page through this wrapper. */
  public boolean sentError() {
    return sentError;
  }

  @Override
  public void sendError(int status) throws IOException {
    super.sendError(status);
    sentError = true;
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    super.sendError(status, message);
    sentError = true;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream stream = super.getOutputStream();
    if (stream instanceof CarryingOutput own && own.owner == owner) {
      return stream;
    }
    if (output == null || output.delegate != stream) {
      output = new CarryingOutput(stream, owner);
    }
    return output;
  }
}
