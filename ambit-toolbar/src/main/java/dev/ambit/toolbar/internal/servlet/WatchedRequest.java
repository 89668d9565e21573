package dev.ambit.toolbar.internal.servlet;

import dev.ambit.servlet.internal.ForwardingInput;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.http.BodyExcerpt;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request whose body is noted as the application reads it, and never read for the toolbar's sake.
 */
final class WatchedRequest extends HttpServletRequestWrapper {
  private final BodyExcerpt body;
  private @Nullable BufferedReader reader;

  private WatchedRequest(HttpServletRequest request, BodyExcerpt body) {
    super(request);
    this.body = body;
  }

  static HttpServletRequest of(HttpServletRequest request, RecordedExchange exchange) {
    boolean watched =
        request instanceof WatchedRequest
            || (request instanceof ServletRequestWrapper wrapper
                && wrapper.isWrapperFor(WatchedRequest.class));
    return exchange.requestBody == null || watched
        ? request
        : new WatchedRequest(request, exchange.requestBody);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    return new ForwardingInput(super.getInputStream()) {
      @Override
      public int read() throws IOException {
        int value = super.read();
        if (value >= 0) {
          body.add(ByteBuffer.wrap(new byte[] {(byte) value}));
        }
        return value;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return noted(ByteBuffer.wrap(bytes), offset, super.read(bytes, offset, length));
      }

      @Override
      public int read(ByteBuffer buffer) throws IOException {
        int offset = buffer.position();
        return noted(buffer, offset, super.read(buffer));
      }

      @Override
      public int readLine(byte[] bytes, int offset, int length) throws IOException {
        return noted(ByteBuffer.wrap(bytes), offset, super.readLine(bytes, offset, length));
      }
    };
  }

  private int noted(ByteBuffer bytes, int offset, int count) {
    if (count > 0) {
      body.add(bytes.duplicate().clear().slice(offset, count));
    }
    return count;
  }

  @Override
  public BufferedReader getReader() throws IOException {
    if (reader == null) {
      reader =
          new BufferedReader(
              new FilterReader(super.getReader()) {
                @Override
                public int read(char[] characters, int offset, int length) throws IOException {
                  int count = super.read(characters, offset, length);
                  body.add(new String(characters, offset, Math.max(0, count)));
                  return count;
                }
              });
    }
    return reader;
  }

  @Override
  public @Nullable String getParameter(String name) {
    noteForm();
    return super.getParameter(name);
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    noteForm();
    return super.getParameterValues(name);
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    noteForm();
    return super.getParameterMap();
  }

  /** The application is having the container parse the form anyway. */
  private void noteForm() {
    if (body.isEmpty()
        && String.valueOf(getContentType()).startsWith("application/x-www-form-urlencoded")) {
      super.getParameterMap()
          .forEach(
              (name, values) ->
                  body.add(
                      name
                          + ": "
                          + (Masks.isSensitive(name) ? Masks.MASK : String.join(", ", values))
                          + "\n"));
    }
  }
}
