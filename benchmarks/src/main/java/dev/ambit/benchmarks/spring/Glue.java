package dev.ambit.benchmarks.spring;

import jakarta.servlet.Filter;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.i18n.LocaleContext;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.task.TaskDecorator;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** What a team writes by hand. It shares the live request, and leaves futures alone. */
@ConditionalOnProperty("glue")
final class Glue {
  private static final ThreadLocal<@Nullable AtomicInteger> TASKS = new ThreadLocal<>();

  @Bean
  Filter counting() {
    return (request, response, chain) -> {
      TASKS.set(new AtomicInteger());
      try {
        chain.doFilter(request, response);
      } finally {
        TASKS.remove();
      }
    };
  }

  @Bean
  TaskDecorator carrying() {
    return task -> {
      AtomicInteger tasks = TASKS.get();
      if (tasks == null) {
        return task;
      }
      Map<String, String> mdc = MDC.getCopyOfContextMap();
      SecurityContext login = SecurityContextHolder.getContext();
      LocaleContext locale = LocaleContextHolder.getLocaleContext();
      RequestAttributes request = RequestContextHolder.getRequestAttributes();
      tasks.incrementAndGet();
      return () -> {
        TASKS.set(tasks);
        MDC.setContextMap(mdc == null ? Map.of() : mdc);
        SecurityContextHolder.setContext(login);
        LocaleContextHolder.setLocaleContext(locale);
        RequestContextHolder.setRequestAttributes(request);
        try {
          task.run();
        } finally {
          RequestContextHolder.resetRequestAttributes();
          LocaleContextHolder.resetLocaleContext();
          SecurityContextHolder.clearContext();
          MDC.clear();
          TASKS.remove();
          tasks.decrementAndGet();
        }
      };
    };
  }
}
