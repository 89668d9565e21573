package dev.ambit.spring.internal.hosts.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.bridges.Logins;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import java.io.BufferedReader;
import java.lang.reflect.Method;
import java.security.Principal;
import java.util.Collections;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.WebApplicationContextUtils;

/**
 * Answers for one task's copy of the request. What the task writes, to that or to its session, is
 * seen by no other.
 */
final class TaskRequest implements Inert.Answers {
  volatile RequestSnapshot snapshot;
  private @Nullable HttpSession session;

  TaskRequest(RequestSnapshot snapshot) {
    this.snapshot = snapshot;
  }

  @Override
  public synchronized @Nullable Object to(String method, @Nullable Object[] arguments) {
    Object first = arguments.length == 0 ? null : arguments[0];
    switch (method) {
      case "getAttribute" -> {
        return snapshot.attributes().get(String.valueOf(first));
      }
      case "getAttributeNames" -> {
        return Collections.enumeration(snapshot.attributes().names());
      }
      case "setAttribute", "removeAttribute" -> {
        snapshot = snapshot.with(String.valueOf(first), arguments.length > 1 ? arguments[1] : null);
        return null;
      }
      case "getSession" -> {
        return session(!Boolean.FALSE.equals(first));
      }
      case "changeSessionId" -> {
        return requireNonNull(session(true)).getId();
      }
      case "isRequestedSessionIdValid" -> {
        return snapshot.session() != null;
      }
      case "isUserInRole" -> {
        return first != null && hasRole((String) first);
      }
      case "getInputStream" -> {
        return Inert.NO_INPUT;
      }
      case "getReader" -> {
        return new BufferedReader(java.io.Reader.nullReader());
      }
      case "startAsync", "getAsyncContext", "upgrade" ->
          throw new IllegalStateException(
              "%s cannot be called on thread %s, which has only a copy of the request. Call it before the work is handed over."
                  .formatted(method, Thread.currentThread().getName()));
      default -> {
        return snapshot.facts().answer(method, first);
      }
    }
  }

  private @Nullable HttpSession session(boolean create) {
    if (session == null && (create || snapshot.session() != null)) {
      session = Inert.of(HttpSession.class, new TaskSession(snapshot.session(), servletContext()));
    }
    return session;
  }

  /**
   * The servlet API cannot list roles, so they come from the principal: Tomcat's, or the security
   * library's.
   */
  private boolean hasRole(String role) {
    if (!(snapshot.facts().answer("getUserPrincipal", null) instanceof Principal user)) {
      return false;
    }
    Method own = ClassUtils.getMethodIfAvailable(user.getClass(), "hasRole", String.class);
    if (own != null && own.canAccess(user)) {
      return Boolean.TRUE.equals(ReflectionUtils.invokeMethod(own, user, role));
    }
    ServletContext container = servletContext();
    WebApplicationContext application =
        container == null ? null : WebApplicationContextUtils.getWebApplicationContext(container);
    return application != null
        && application.getBeanProvider(Logins.class).stream()
            .anyMatch(logins -> logins.hasRole(user, role));
  }

  private @Nullable ServletContext servletContext() {
    return (ServletContext) snapshot.facts().answer("getServletContext", null);
  }
}
