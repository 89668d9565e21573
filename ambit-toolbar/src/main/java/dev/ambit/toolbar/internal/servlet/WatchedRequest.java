package dev.ambit.toolbar.internal.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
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

  @Override
  public Enumeration<String> getParameterNames() {
    noteForm();
    return super.getParameterNames();
  }

  /** The application is having the container parse the form anyway. */
  private void noteForm() {
    if (String.valueOf(getContentType()).startsWith("application/x-www-form-urlencoded")) {
      body.addForm(this::form);
    }
  }

  /** The container lists a name's values from the query string before those from the body. */
  private String form() {
    List<String> inQuery =
        Arrays.stream(Objects.toString(getQueryString(), "").split("&", -1))
            .map(pair -> Masks.decode(pair.split("=", 2)[0]))
            .toList();
    // Told of no charset, Tomcat reads a form as ISO-8859-1 and Jetty as UTF-8.
    String encoding =
        Objects.toString(
            getCharacterEncoding(),
            getServletContext().getServerInfo().contains("Tomcat") ? "ISO-8859-1" : "UTF-8");
    Charset charset =
        encoding.matches("\\w[\\w-]*") && Charset.isSupported(encoding)
            ? Charset.forName(encoding)
            : UTF_8;
    StringJoiner form = new StringJoiner("&");
    super.getParameterMap()
        .forEach(
            (name, values) ->
                Arrays.stream(values)
                    .skip(Collections.frequency(inQuery, name))
                    .forEach(
                        value ->
                            form.add(
                                URLEncoder.encode(name, charset)
                                    + "="
                                    + (Masks.isSensitive(name)
                                        ? Masks.MASK
                                        : URLEncoder.encode(value, charset)))));
    return form.toString();
  }
}
