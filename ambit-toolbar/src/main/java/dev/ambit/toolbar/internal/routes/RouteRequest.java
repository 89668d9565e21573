package dev.ambit.toolbar.internal.routes;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes need to know of a request to the toolbar, from any server. */
public interface RouteRequest {
  String method();

  /** Returns the path below {@link Routes#PATH}, which may be empty. */
  String path();

  /** Returns the application's own path as the client sees it, with no slash at its end. */
  String publicPath();

  /** Returns the peer's address, as text. */
  String peer();

  /** Returns the Host header, or the server's name if there is none. */
  String host();

  /** Returns the port that the client addressed. */
  int port();

  boolean isSecure();

  @Nullable String header(String name);

  @Nullable String parameter(String name);

  List<String> cookies(String name);
}
