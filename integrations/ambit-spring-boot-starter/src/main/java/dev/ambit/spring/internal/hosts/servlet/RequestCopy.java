package dev.ambit.spring.internal.hosts.servlet;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.ServletRequestAttributes;

/** What one task finds in RequestContextHolder. */
final class RequestCopy extends ServletRequestAttributes {
  private final TaskRequest request;

  RequestCopy(TaskRequest request) {
    super(Inert.of(HttpServletRequest.class, request), Inert.RESPONSE);
    this.request = request;
  }

  /** Returns the request with what this task has written, for the tasks that it hands over. */
  RequestSnapshot snapshot() {
    return request.snapshot;
  }

  /** Spring's session scope holds this while it looks for a bean. */
  @Override
  public Object getSessionMutex() {
    return this;
  }

  /** A session bean that was made here would be lost with the task. */
  @Override
  public @Nullable Object getAttribute(String name, int scope) {
    Object value = super.getAttribute(name, scope);
    if (value == null && scope == SCOPE_SESSION && Thread.holdsLock(this)) {
      throw new IllegalStateException(
          "The session has no '%s' yet, and thread %s has only a copy of the request, so it cannot make one. Use that bean once before the work is handed over."
              .formatted(
                  name.replaceFirst("^scopedTarget\\.", ""), Thread.currentThread().getName()));
    }
    return value;
  }
}
