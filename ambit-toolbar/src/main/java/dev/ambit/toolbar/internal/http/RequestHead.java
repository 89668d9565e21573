package dev.ambit.toolbar.internal.http;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** An application's request without its body, from any server. It is read only as it arrives. */
public interface RequestHead {
  String method();

  /** Returns the path as the client sent it. */
  String uri();

  @Nullable String query();

  /** Returns the application's own path, with no slash at its end. */
  String contextPath();

  String peer();

  String protocol();

  /** Returns the server's name and version. */
  String server();

  Collection<String> headerNames();

  Collection<String> headers(String name);

  default @Nullable String header(String name) {
    return headers(name).stream().findFirst().orElse(null);
  }
}
