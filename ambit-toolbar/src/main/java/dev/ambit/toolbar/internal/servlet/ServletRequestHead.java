package dev.ambit.toolbar.internal.servlet;

import dev.ambit.toolbar.internal.http.RequestHead;
import dev.ambit.toolbar.internal.routes.RouteRequest;
import dev.ambit.toolbar.internal.routes.Routes;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A servlet request, as the rest of the toolbar reads it. */
record ServletRequestHead(HttpServletRequest request) implements RequestHead, RouteRequest {
  @Override
  public String method() {
    return request.getMethod();
  }

  @Override
  public String uri() {
    return request.getRequestURI();
  }

  @Override
  public @Nullable String query() {
    return request.getQueryString();
  }

  @Override
  public String path() {
    return pathInApplication().substring(Routes.PATH.length());
  }

  String pathInApplication() {
    return request.getServletPath() + Objects.toString(request.getPathInfo(), "");
  }

  @Override
  public String publicPath() {
    return RequestHead.super.publicPath();
  }

  @Override
  public String contextPath() {
    return request.getServletContext().getContextPath();
  }

  @Override
  public String peer() {
    return request.getRemoteAddr();
  }

  @Override
  public String protocol() {
    return request.getProtocol();
  }

  @Override
  public String server() {
    return request.getServletContext().getServerInfo();
  }

  @Override
  public String host() {
    return Objects.requireNonNullElse(header("Host"), request.getServerName());
  }

  @Override
  public int localPort() {
    return request.getLocalPort();
  }

  @Override
  public int port() {
    return request.getServerPort();
  }

  @Override
  public boolean isSecure() {
    return request.isSecure();
  }

  @Override
  public Collection<String> headerNames() {
    return Collections.list(request.getHeaderNames());
  }

  @Override
  public Collection<String> headers(String name) {
    return Collections.list(request.getHeaders(name));
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeader(name);
  }

  @Override
  public @Nullable String parameter(String name) {
    return request.getParameter(name);
  }

  @Override
  public List<String> cookies(String name) {
    return Stream.ofNullable(request.getCookies())
        .flatMap(Arrays::stream)
        .filter(cookie -> cookie.getName().equals(name))
        .map(Cookie::getValue)
        .toList();
  }
}
