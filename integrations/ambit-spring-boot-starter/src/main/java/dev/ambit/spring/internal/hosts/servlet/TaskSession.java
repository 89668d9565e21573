package dev.ambit.spring.internal.hosts.servlet;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers for one task's session. It reads the request's, if that had one, and never changes it.
 */
final class TaskSession implements Inert.Answers {
  private final @Nullable ServletContext servletContext;
  private final String id;
  private final Map<String, @Nullable Object> written = new HashMap<>();
  private @Nullable HttpSession real;

  TaskSession(@Nullable HttpSession real, @Nullable ServletContext servletContext) {
    this.real = real;
    this.servletContext = servletContext;
    id = real == null ? UUID.randomUUID().toString() : real.getId();
  }

  @Override
  public synchronized @Nullable Object to(String method, @Nullable Object[] arguments) {
    String name = arguments.length == 0 ? "" : String.valueOf(arguments[0]);
    switch (method) {
      case "setAttribute", "removeAttribute" ->
          written.put(name, arguments.length > 1 ? arguments[1] : null);
      case "invalidate" -> {
        real = null;
        written.clear();
      }
      default -> {}
    }
    return switch (method) {
      case "getId" -> id;
      case "getServletContext" -> servletContext;
      case "isNew" -> real == null;
      case "getCreationTime" -> read(HttpSession::getCreationTime);
      case "getLastAccessedTime" -> read(HttpSession::getLastAccessedTime);
      case "getMaxInactiveInterval" -> read(HttpSession::getMaxInactiveInterval);
      case "getAttribute" ->
          written.containsKey(name)
              ? written.get(name)
              : read(session -> session.getAttribute(name));
      case "getAttributeNames" -> Collections.enumeration(names());
      default -> null;
    };
  }

  private Set<String> names() {
    Set<String> names = new HashSet<>(written.keySet());
    read(session -> names.addAll(Collections.list(session.getAttributeNames())));
    names.removeIf(name -> written.containsKey(name) && written.get(name) == null);
    return names;
  }

  private @Nullable Object read(Function<HttpSession, @Nullable Object> fact) {
    try {
      return real == null ? null : fact.apply(real);
    } catch (IllegalStateException invalidated) {
      return null;
    }
  }
}
