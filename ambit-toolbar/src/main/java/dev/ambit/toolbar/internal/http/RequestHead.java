package dev.ambit.toolbar.internal.http;

import dev.ambit.toolbar.internal.routes.ForwardedPrefix;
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

  /** Returns that path as the client sees it, which a proxy may have changed. */
  default String publicPath() {
    return ForwardedPrefix.or(header(ForwardedPrefix.HEADER), contextPath());
  }

  boolean isSecure();

  /** Returns the Host header, or the server's name if there is none. */
  String host();

  /** Returns the port that the server received it on. */
  int localPort();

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
