package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.ApplicationCode;
import dev.ambit.servlet.internal.async.CarryingRequest;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The attributes of a request, as a task sees them: a copy that no container can recycle. */
final class RequestCopy extends ServletRequestAttributes {
  private static final String CACHE = RequestCopy.class.getName();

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
   * The latest copy, which serves until an attribute changes. Facts are copied once for each
   * wrapper of the request, since a wrapper may change them.
   */
  private record Cached(
      HttpServletRequest wrapper, RequestFacts facts, int writes, RequestCopy copy) {}

  private RequestCopy(HttpServletRequest copy) {
    super(copy);
  }

  /** Call it while {@code live} is still being served. */
  static RequestCopy of(ServletRequestAttributes live) {
    HttpServletRequest request = live.getRequest();
    Cached cached =
        request.getAttribute(CACHE) instanceof Cached known && known.wrapper == request
            ? known
            : null;
    int writes = CarryingRequest.attributeWrites(request);
    if (cached == null || writes < 0 || cached.writes != writes) {
      RequestFacts facts = cached == null ? new RequestFacts(request) : cached.facts;
      // Reading the facts may set an attribute, and storing the copy sets one more.
      int onceStored = CarryingRequest.attributeWrites(request) + 1;
      cached =
          new Cached(
              request, facts, onceStored, new RequestCopy(readOnly(facts, attributesOf(request))));
      request.setAttribute(CACHE, cached);
    }
    return cached.copy;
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

  private static HttpServletRequest readOnly(RequestFacts facts, Map<String, Object> attributes) {
    return (HttpServletRequest)
        Proxy.newProxyInstance(
            HttpServletRequest.class.getClassLoader(),
            new Class<?>[] {HttpServletRequest.class},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "getAttribute" -> attributes.get((String) arguments[0]);
                  case "getAttributeNames" -> Collections.enumeration(attributes.keySet());
                  case "equals" -> self == arguments[0];
                  case "hashCode" -> System.identityHashCode(self);
                  default ->
                      facts.answer(method.getName(), arguments == null ? null : arguments[0]);
                });
  }

  /** It is shared by all of the request's tasks, so none may end it. */
  @Override
  public void requestCompleted() {}
}
