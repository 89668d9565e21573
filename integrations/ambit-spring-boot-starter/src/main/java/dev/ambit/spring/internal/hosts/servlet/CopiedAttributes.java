package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.common.internal.ApplicationCode;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;

/**
 * The attributes of a request that are safe to keep. Immutable. Few tasks read them, so they are
 * kept in the form that is quickest to make.
 */
final class CopiedAttributes {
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

  /** Each name is followed by its value. */
  private final List<Object> pairs = new ArrayList<>(24);

  private CopiedAttributes() {}

  CopiedAttributes(HttpServletRequest request) {

    for (Enumeration<String> names = request.getAttributeNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      Object value = request.getAttribute(name);
      if (value instanceof String
          || (value != null && !isLive(name) && SAFE.get(value.getClass()))) {
        add(name, value);
      }
    }
  }

  @Nullable Object get(String name) {
    for (int i = 0; i < pairs.size(); i += 2) {
      if (name.equals(pairs.get(i))) {
        return pairs.get(i + 1);
      }
    }
    return null;
  }

  List<Object> names() {
    return IntStream.range(0, pairs.size() / 2).mapToObj(i -> pairs.get(2 * i)).toList();
  }

  /**
   * @param value null to remove it
   */
  CopiedAttributes with(String name, @Nullable Object value) {
    CopiedAttributes changed = new CopiedAttributes();
    for (int i = 0; i < pairs.size(); i += 2) {
      if (!name.equals(pairs.get(i))) {
        changed.add(pairs.get(i), pairs.get(i + 1));
      }
    }
    if (value != null) {
      changed.add(name, value);
    }
    return changed;
  }

  private void add(Object name, Object value) {
    pairs.add(name);
    pairs.add(value);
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
