package dev.ambit.spring.internal.hosts.servlet;

import jakarta.servlet.http.HttpServletRequest;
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

  /**
   * Spring's session scope asks for this first. A bean that it made here would be lost with the
   * task.
   */
  @Override
  public Object getSessionMutex() {
    throw new IllegalStateException(
        "Thread %s has only a copy of the request, and so no session beans. Read what you need from the bean before the work is handed over."
            .formatted(Thread.currentThread().getName()));
  }
}
