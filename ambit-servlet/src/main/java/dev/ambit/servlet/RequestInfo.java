package dev.ambit.servlet;

import dev.ambit.ContextVar;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Facts about a servlet request, copied when it arrived. Containers recycle the live request, so a
 * task that outlives the response could read another client's data from it. These are safe to keep.
 */
public final class RequestInfo {
  /** Bound for all of a request's work. */
  public static final ContextVar<RequestInfo> CURRENT = ContextVar.named("ambit.request");

  private static final String PROCESS =
      HexFormat.of().toHexDigits(new SplittableRandom().nextInt());
  private static final AtomicLong COUNT = new AtomicLong();

  private final long number = COUNT.incrementAndGet();
  private final String method;
  private final String path;
  private final @Nullable String query;

  RequestInfo(HttpServletRequest request) {
    method = request.getMethod();
    path = request.getRequestURI();
    query = request.getQueryString();
  }

  /** Returns an id for logs: a random prefix for this process, and a count. It can be guessed. */
  public String id() {
    return PROCESS + "-" + number;
  }

  /** Returns the HTTP method. */
  public String method() {
    return method;
  }

  /** Returns the path as the client sent it, with the context path and not decoded. */
  public String path() {
    return path;
  }

  /** Returns the query string, not decoded. */
  public Optional<String> query() {
    return Optional.ofNullable(query);
  }

  /** Gives the method and the path. The query is left out, since it may hold secrets. */
  @Override
  public String toString() {
    return method + " " + path;
  }
}
