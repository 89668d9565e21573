package dev.ambit.toolbar.internal.http;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The status and headers of an application's response, on any server. */
public interface ResponseHead {
  int status();

  /** Tells whether the head has been sent, and can no longer change. */
  boolean isCommitted();

  Collection<String> headerNames();

  Collection<String> headers(String name);

  default @Nullable String header(String name) {
    return headers(name).stream().findFirst().orElse(null);
  }

  boolean hasContentLength();

  void setContentLength(long length);

  void setHeader(String name, String value);

  void addHeader(String name, String value);
}
