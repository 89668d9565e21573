package dev.ambit.spring.internal.hosts.mvc;

import dev.ambit.Context;
import dev.ambit.internal.Log;
import dev.ambit.kotlin.AmbitContextKt;
import dev.ambit.kotlin.IsolatedKt;
import dev.ambit.spring.internal.PrivateMember;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.function.Supplier;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.flow.Flow;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.CoroutinesUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Gives a controller's coroutine, or the flow that it returns, a strand begun from the request's
 * context. Spring has no hook for that but to extend its adapter, so this handles those methods
 * with a copy of the application's adapter, and leaves all others to the original.
 */
final class CoroutineHandlers implements HandlerAdapter, Ordered {
  private final Supplier<Optional<HandlerAdapter>> adapter;

  CoroutineHandlers(BeanFactory beans) {
    adapter = SingletonSupplier.of(() -> copyOf(beans))::obtain;
  }

  private static Optional<HandlerAdapter> copyOf(BeanFactory beans) {
    Object own =
        beans.containsBean("requestMappingHandlerAdapter")
            ? beans.getBean("requestMappingHandlerAdapter")
            : null;
    if (own == null || own.getClass() != RequestMappingHandlerAdapter.class) {
      Log.warn(
          "Suspending controllers get no context after they suspend, because the application has its own RequestMappingHandlerAdapter. Wrap their bodies in withContext(ambitContext()).");
      return Optional.empty();
    }
    Adapter copy = new Adapter();
    PrivateMember.copyFields(own, copy);
    return Optional.of(copy);
  }

  @Override
  public boolean supports(Object handler) {
    return handler instanceof HandlerMethod method
        && (KotlinDetector.isSuspendingFunction(method.getMethod())
            || method.getMethod().getReturnType() == Flow.class)
        && adapter.get().isPresent();
  }

  @Override
  public @Nullable ModelAndView handle(
      HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
    return adapter.get().orElseThrow().handle(request, response, handler);
  }

  /** Spring 6.2 declares this, and Spring 7 does not. */
  @SuppressWarnings({"unused", "EffectivelyPrivate"})
  public long getLastModified(HttpServletRequest request, Object handler) {
    return -1;
  }

  /** Ahead of Spring's adapters, and behind any that the application has ordered. */
  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE - 2;
  }

  private static final class Adapter extends RequestMappingHandlerAdapter {
    @Override
    protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod handler) {
      return new ServletInvocableHandlerMethod(handler) {
        @Override
        protected Object invokeSuspendingFunction(
            Method method, Object target, @Nullable Object[] arguments) {
          return CoroutinesUtils.invokeSuspendingFunction(
              Dispatchers.getUnconfined().plus(AmbitContextKt.ambitContext(Context.capture())),
              method,
              target,
              arguments);
        }

        @Override
        protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
          Object result = super.doInvoke(arguments);
          return result instanceof Flow<?> flow ? IsolatedKt.isolated(flow) : result;
        }
      };
    }
  }
}
