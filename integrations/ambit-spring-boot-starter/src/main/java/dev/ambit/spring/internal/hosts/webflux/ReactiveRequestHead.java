package dev.ambit.spring.internal.hosts.webflux;

import dev.ambit.toolbar.internal.http.RequestHead;
import dev.ambit.toolbar.internal.routes.RouteRequest;
import dev.ambit.toolbar.internal.routes.Routes;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** A WebFlux request, as the rest of the toolbar reads it. */
record ReactiveRequestHead(ServerHttpRequest request) implements RequestHead, RouteRequest {
  @Override
  public String method() {
    return request.getMethod().name();
  }

  @Override
  public String uri() {
    return request.getPath().value();
  }

  @Override
  public @Nullable String query() {
    return request.getURI().getRawQuery();
  }

  @Override
  public String path() {
    return pathInApplication().substring(Routes.PATH.length());
  }

  String pathInApplication() {
    return request.getPath().pathWithinApplication().value();
  }

  @Override
  public String contextPath() {
    return request.getPath().contextPath().value();
  }

  @Override
  public String publicPath() {
    return RequestHead.super.publicPath();
  }

  @Override
  public String peer() {
    InetSocketAddress peer = request.getRemoteAddress();
    return peer == null || peer.getAddress() == null
        ? "unknown"
        : peer.getAddress().getHostAddress();
  }

  @Override
  public String protocol() {
    return "HTTP";
  }

  @Override
  public String server() {
    return "Spring WebFlux";
  }

  @Override
  public String host() {
    return Objects.requireNonNullElse(
        header("Host"), Objects.toString(request.getURI().getRawAuthority(), ""));
  }

  @Override
  public int localPort() {
    InetSocketAddress local = request.getLocalAddress();
    return local == null ? port() : local.getPort();
  }

  @Override
  public int port() {
    return request.getURI().getPort() >= 0 ? request.getURI().getPort() : isSecure() ? 443 : 80;
  }

  @Override
  public boolean isSecure() {
    return "https".equals(request.getURI().getScheme());
  }

  @Override
  public Collection<String> headerNames() {
    return namesIn(request.getHeaders());
  }

  @Override
  public Collection<String> headers(String name) {
    return valuesIn(request.getHeaders(), name);
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeaders().getFirst(name);
  }

  @Override
  public @Nullable String parameter(String name) {
    return request.getQueryParams().getFirst(name);
  }

  @Override
  public List<String> cookies(String name) {
    return request.getCookies().getOrDefault(name, List.of()).stream()
        .map(HttpCookie::getValue)
        .toList();
  }

  static List<String> namesIn(HttpHeaders headers) {
    return headers.headerSet().stream().map(Map.Entry::getKey).toList();
  }

  /** Spring 6 and 7 have no {@code get} in common. */
  static List<String> valuesIn(HttpHeaders headers, String name) {
    return headers.headerSet().stream()
        .filter(header -> header.getKey().equalsIgnoreCase(name))
        .flatMap(header -> header.getValue().stream())
        .toList();
  }
}
