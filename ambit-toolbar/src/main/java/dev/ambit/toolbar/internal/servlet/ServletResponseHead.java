package dev.ambit.toolbar.internal.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ambit.toolbar.internal.http.ResponseHead;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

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
    Set<String> names = new LinkedHashSet<>(response.getHeaderNames());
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
