package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.servlet.internal.async.CarryingRequest;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;

/**
 * A request as it was at one hand-off, with nothing in it that a container may recycle. It gives
 * each task a copy of its own.
 *
 * @param attributes never changed
 * @param admitted whether the request has passed Ambit's filter, and so has its beans in Ambit's
 *     scope
 */
record RequestSnapshot(
    RequestFacts facts,
    Map<String, Object> attributes,
    @Nullable HttpSession session,
    boolean admitted)
    implements Supplier<RequestAttributes> {
  private static final String CACHE = RequestSnapshot.class.getName();

  /** An attribute of these may refer to the live request. */
  private static final List<String> LIVE =
      List.of(
          "org.springframework.",
          "jakarta.",
          "dev.ambit.servlet.",
          "dev.ambit.spring.internal.",
          "dev.ambit.toolbar.",
          "dev.ambit.registry.",
          "org.apache.catalina.",
          "org.apache.coyote.",
          "org.apache.tomcat.",
          "org.eclipse.jetty.",
          "io.undertow.",
          "io.micrometer.");

  private static final ClassValue<Boolean> SAFE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Stream.of(
                      ServletRequest.class,
                      ServletResponse.class,
                      HttpSession.class,
                      AsyncContext.class,
                      RequestAttributes.class)
                  .noneMatch(live -> live.isAssignableFrom(type))
              && (ApplicationCode.contains(type) || !isLive(type.getName()));
        }
      };

  /**
   * The latest, which serves until an attribute changes. Facts are copied once for each wrapper of
   * the request, since a wrapper may change them.
   */
  private record Cached(HttpServletRequest wrapper, int writes, RequestSnapshot snapshot) {}

  /** Call it while {@code request} is still being served. */
  static RequestSnapshot of(HttpServletRequest request, boolean admitted) {
    Cached cached =
        request.getAttribute(CACHE) instanceof Cached known && known.wrapper == request
            ? known
            : null;
    HttpSession session = request.getSession(false);
    int writes = CarryingRequest.attributeWrites(request);
    if (cached != null
        && writes >= 0
        && cached.writes == writes
        && cached.snapshot.session == session) {
      return cached.snapshot;
    }
    RequestFacts facts = cached == null ? new RequestFacts(request) : cached.snapshot.facts;
    RequestSnapshot snapshot = new RequestSnapshot(facts, attributesOf(request), session, admitted);
    if (admitted) {
      // Reading the facts may have set an attribute, and storing this sets one more.
      request.setAttribute(
          CACHE, new Cached(request, CarryingRequest.attributeWrites(request) + 1, snapshot));
    }
    return snapshot;
  }

  @Override
  public RequestAttributes get() {
    return new RequestCopy(new TaskRequest(this));
  }

  RequestSnapshot with(Map<String, Object> changed) {
    return new RequestSnapshot(facts, changed, session, admitted);
  }

  private static Map<String, Object> attributesOf(HttpServletRequest request) {
    Map<String, Object> attributes = new HashMap<>();
    for (Enumeration<String> names = request.getAttributeNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      Object value = request.getAttribute(name);
      if (value instanceof String
          || (value != null && !isLive(name) && SAFE.get(value.getClass()))) {
        attributes.put(name, value);
      }
    }
    return attributes;
  }

  private static boolean isLive(String name) {
    for (String prefix : LIVE) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
