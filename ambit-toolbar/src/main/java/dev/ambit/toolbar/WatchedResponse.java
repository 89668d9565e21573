package dev.ambit.toolbar;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** A response that passes everything straight on, with the toolbar's headers and script added. */
final class WatchedResponse extends HttpServletResponseWrapper {
  private final HttpServletResponse response;
  private final Visit visit;
  private @Nullable WatchedOutput output;
  private @Nullable WatchedWriter writer;

  WatchedResponse(HttpServletResponse response, Visit visit) {
    super(response);
    this.response = response;
    this.visit = visit;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    ServletOutputStream stream = super.getOutputStream();
    if (output == null || output.delegate != stream) {
      output = new WatchedOutput(stream, response, visit);
    }
    return output;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    PrintWriter own = super.getWriter();
    if (writer == null || writer.delegate != own) {
      writer = new WatchedWriter(own, response, visit);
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
      visit.stampTiming(response); // this may commit the response
    }
    super.setContentLengthLong(isCommitted() ? length : visit.injection.declare(length));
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
        "Content-Length".equalsIgnoreCase(name) && (value == null || value.matches("\\d{1,18}"));
    if (length) {
      setContentLengthLong(value == null ? -1 : Long.parseLong(value));
    }
    return length;
  }

  @Override
  public void flushBuffer() throws IOException {
    visit.stampTiming(response);
    super.flushBuffer();
  }

  @Override
  public void sendError(int status) throws IOException {
    visit.stampTiming(response);
    super.sendError(status);
    visit.injection.startOver(response);
  }

  @Override
  public void sendError(int status, String message) throws IOException {
    visit.stampTiming(response);
    super.sendError(status, message);
    visit.injection.startOver(response);
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    visit.stampTiming(response);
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
    visit.stampTiming(response);
    super.sendRedirect(location, status, clearBuffer);
  }

  @Override
  public void reset() {
    super.reset();
    visit.identify(response);
    visit.startOver(response);
  }

  @Override
  public void resetBuffer() {
    super.resetBuffer();
    visit.startOver(response);
  }
}
