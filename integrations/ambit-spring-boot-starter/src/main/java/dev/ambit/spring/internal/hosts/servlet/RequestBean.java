package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.ContextVar;
import dev.ambit.servlet.AmbitFilter;
import dev.ambit.spring.internal.beans.ScopedBean;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * One request-scoped bean, and how it is destroyed. Spring's own scope destroys a bean while the
 * servlet request is on the thread. So does this, unless a task has held the scope past the
 * response: by then the container may have given that object to another client.
 */
final class RequestBean extends ScopedBean {

  /** Bound only in the frame in which the request ends. */
  private final ContextVar<@Nullable Thread> endingOn =
      ContextVar.<@Nullable Thread>withDefault("ambit.ending", null);

  private @Nullable ServletRequestAttributes request;

  RequestBean(@Nullable RequestAttributes attributes) {
    if (attributes instanceof ServletRequestAttributes servlet) {
      try {
        AmbitFilter.whenEnded(servlet.getRequest(), () -> endingOn.set(Thread.currentThread()));
        request = servlet;
      } catch (IllegalStateException notAmbitsRequest) {
        request = null;
      }
    }
  }

  @Override
  public void close() {
    ServletRequestAttributes live = endingOn.get() == Thread.currentThread() ? request : null;
    request = null;

    if (live == null) {
      super.close();
      return;
    }
    RequestAttributes outer = RequestContextHolder.getRequestAttributes();
    ServletRequestAttributes last =
        new ServletRequestAttributes(live.getRequest(), live.getResponse());
    RequestContextHolder.setRequestAttributes(last);
    try {
      super.close();
    } finally {
      RequestContextHolder.setRequestAttributes(outer);
      last.requestCompleted();
    }
  }
}
