package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.ApplicationCode;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The attributes of a request, as a task sees them: a copy that no container can recycle. */
final class RequestCopy extends ServletRequestAttributes {
  private static final String CACHE = RequestCopy.class.getName();

  /** An attribute of these may refer to the live request. */
  private static final Pattern LIVE =
      Pattern.compile(
          "(org\\.(springframework|apache\\.(catalina|coyote|tomcat)|eclipse\\.jetty)|io\\.(undertow|micrometer)|jakarta|dev\\.ambit\\.(servlet|spring\\.internal|toolbar|registry))\\..*");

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
              && (ApplicationCode.contains(type) || !LIVE.matcher(type.getName()).matches());
        }
      };

  /** Facts are copied once for each wrapper of the request, since a wrapper may change them. */
  private record Cached(HttpServletRequest wrapper, RequestFacts facts) {}

  private RequestCopy(HttpServletRequest copy) {
    super(copy);
  }

  /** Call it while {@code live} is still being served. */
  static RequestCopy of(ServletRequestAttributes live) {
    HttpServletRequest request = live.getRequest();
    RequestFacts facts;
    if (request.getAttribute(CACHE) instanceof Cached cached && cached.wrapper == request) {
      facts = cached.facts;
    } else {
      facts = new RequestFacts(request);
      request.setAttribute(CACHE, new Cached(request, facts));
    }
    Map<String, Object> attributes = new HashMap<>();
    for (String name : Collections.list(request.getAttributeNames())) {
      Object value = request.getAttribute(name);
      if (value != null
          && !(value instanceof Cached)
          && SAFE.get(value.getClass())
          && (value instanceof String || !LIVE.matcher(name).matches())) {
        attributes.put(name, value);
      }
    }
    return new RequestCopy(
        (HttpServletRequest)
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
                    }));
  }

  /** It is shared by all of the request's tasks, so none may end it. */
  @Override
  public void requestCompleted() {}
}
