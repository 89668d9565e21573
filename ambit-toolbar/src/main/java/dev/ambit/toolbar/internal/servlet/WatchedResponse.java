package dev.ambit.toolbar.internal.servlet;

import dev.ambit.toolbar.internal.http.RecordedExchange;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A response that passes everything straight on, with the toolbar's headers and script added. */
final class WatchedResponse extends HttpServletResponseWrapper {
  private static final Pattern LENGTH = Pattern.compile("\\d{1,18}");

  private final ServletResponseHead response;
  private final RecordedExchange exchange;
  private @Nullable WatchedOutput output;
  private @Nullable WatchedWriter writer;

  private WatchedResponse(HttpServletResponse response, RecordedExchange exchange) {
    super(response);
    this.response = new ServletResponseHead(response);
    this.exchange = exchange;
  }

  /** An async dispatch may bring back the first dispatch's wrapper, under others. */
  static HttpServletResponse of(HttpServletResponse response, RecordedExchange exchange) {
    boolean watched =
        response instanceof WatchedResponse
            || (response instanceof ServletResponseWrapper wrapper
                && wrapper.isWrapperFor(WatchedResponse.class));
    return watched ? response : new WatchedResponse(response, exchange);
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream stream = super.getOutputStream();
    if (output == null || output.delegate != stream) {
      output = new WatchedOutput(stream, response, exchange);
    }
    return output;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    PrintWriter own = super.getWriter();
    if (writer == null || writer.delegate != own) {
      writer = new WatchedWriter(own, response, exchange);
    }
    return writer.printer;
  }

  @Override
  public void setContentLength(int length) {
    setContentLengthLong(length);
  }

  @Override
  public void setContentLengthLong(long length) {
    if (length == 0) {
      exchange.stampTiming(response); // this may commit the response
    }
    super.setContentLengthLong(isCommitted() ? length : exchange.injection.declare(length));
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    if (!setsLength(name, value)) {
      super.setHeader(name, value);
    }
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    if (value == null || !setsLength(name, value)) {
      super.addHeader(name, value);
    }
  }

  @Override
  public void setIntHeader(String name, int value) {
    setHeader(name, String.valueOf(value));
  }

  @Override
  public void addIntHeader(String name, int value) {
    addHeader(name, String.valueOf(value));
  }

  private boolean setsLength(@Nullable String name, @Nullable String value) {
    boolean length =
        "Content-Length".equalsIgnoreCase(name)
            && (value == null || LENGTH.matcher(value).matches());
    if (length) {
      setContentLengthLong(value == null ? -1 : Long.parseLong(value));
    }
    return length;
  }

  @Override
  public void flushBuffer() throws IOException {
    exchange.stampTiming(response);
    super.flushBuffer();
  }

  @Override
  public void sendError(int status) throws IOException {
    exchange.stampTiming(response);
    super.sendError(status);
    exchange.injection.startOver(response);
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    exchange.stampTiming(response);
    super.sendError(status, message);
    exchange.injection.startOver(response);
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    exchange.stampTiming(response);
    super.sendRedirect(location);
  }

  @Override
  public void sendRedirect(String location, int status) throws IOException {
    sendRedirect(location, status, true);
  }

  @Override
  public void sendRedirect(String location, boolean clearBuffer) throws IOException {
    sendRedirect(location, SC_FOUND, clearBuffer);
  }

  @Override
  public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
    exchange.stampTiming(response);
    super.sendRedirect(location, status, clearBuffer);
  }

  @Override
  public void reset() {
    super.reset();
    exchange.identify(response);
    exchange.startOver(response);
  }

  @Override
  public void resetBuffer() {
    super.resetBuffer();
    exchange.startOver(response);
  }
}
