package dev.ambit.servlet;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A response whose write listener is called back in the request's context. */
final class CarryingResponse extends HttpServletResponseWrapper {
  private final Exchange exchange;
  private @Nullable CarryingOutput output;

  CarryingResponse(HttpServletResponse response, Exchange exchange) {
    super(response);
    this.exchange = exchange;
  }

  static ServletResponse of(ServletResponse response, Exchange exchange) {
    for (ServletResponse inner = response;
        inner instanceof ServletResponseWrapper wrapper;
        inner = wrapper.getResponse()) {
      if (wrapper instanceof CarryingResponse own && own.exchange == exchange) {
        return response;
      }
    }
    return response instanceof HttpServletResponse http
        ? new CarryingResponse(http, exchange)
        : response;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream stream = super.getOutputStream();
    if (stream instanceof CarryingOutput own && own.exchange == exchange) {
      return stream;
    }
    if (output == null || output.delegate != stream) {
      output = new CarryingOutput(stream, exchange);
    }
    return output;
  }
}
