package dev.ambit.toolbar.internal.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ambit.toolbar.internal.http.ResponseHead;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A servlet response, as the rest of the toolbar reads and changes it. */
record ServletResponseHead(HttpServletResponse response) implements ResponseHead {
  /** Tomcat keeps this apart from the other headers. */
  private static final String CONTENT_TYPE = "Content-Type";

  @Override
  public int status() {
    return response.getStatus();
  }

  @Override
  public boolean isCommitted() {
    return response.isCommitted();
  }

  @Override
  public Collection<String> headerNames() {
    List<String> names = new ArrayList<>(response.getHeaderNames());
    if (response.getContentType() != null) {
      names.add(CONTENT_TYPE);
    }
    return names;
  }

  @Override
  public Collection<String> headers(String name) {
    String type = name.equals(CONTENT_TYPE) ? response.getContentType() : null;
    return type == null ? response.getHeaders(name) : List.of(type);
  }

  @Override
  public @Nullable String header(String name) {
    String type = name.equals(CONTENT_TYPE) ? response.getContentType() : null;
    return type == null ? response.getHeader(name) : type;
  }

  @Override
  public boolean hasContentLength() {
    return response.containsHeader("Content-Length");
  }

  @Override
  public void setContentLength(long length) {
    response.setContentLengthLong(length);
  }

  @Override
  public void setHeader(String name, String value) {
    response.setHeader(name, value);
  }

  @Override
  public void addHeader(String name, String value) {
    response.addHeader(name, value);
  }

  Charset charset() {
    try {
      return Charset.forName(response.getCharacterEncoding());
    } catch (IllegalArgumentException unknown) {
      return ISO_8859_1;
    }
  }
}
