package dev.ambit.spring.internal.hosts.breakers;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.executors.HandedFutures;
import io.github.resilience4j.core.functions.CheckedSupplier;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;
import org.springframework.aop.aspectj.InstantiationModelAwarePointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;

/**
 * Has a method with Resilience4j's annotations, and its fallback, run in its caller's context. Each
 * aspect may go on with the call on another thread, so the context is kept in the invocation before
 * the first, and entered again after each.
 */
final class ResilientMethods implements BeanHook {
  private static final String PACKAGE = "io.github.resilience4j.";
  private static final String CALLER = Caller.class.getName();

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof Advised proxy
        && !proxy.isFrozen()
        && Arrays.stream(proxy.getAdvisors()).noneMatch(Rejoining.class::isInstance)) {
      advise(proxy);
    }
    return bean.getClass().getName().equals(PACKAGE + "spring6.fallback.FallbackExecutor")
        ? StandIns.nearest(bean, ResilientMethods::withFallback)
        : bean;
  }

  private static void advise(Advised proxy) {
    List<PointcutAdvisor> aspects = new ArrayList<>();
    for (Advisor each : proxy.getAdvisors()) {
      if (each instanceof InstantiationModelAwarePointcutAdvisor advisor
          && advisor.getAdvice() instanceof AbstractAspectJAdvice advice
          && advice.getAspectJAdviceMethod().getDeclaringClass().getName().startsWith(PACKAGE)) {
        aspects.add(advisor);
      }
    }
    if (!aspects.isEmpty()) {
      proxy.addAdvisor(proxy.indexOf(aspects.get(0)), new Rejoining(aspects));
      aspects.forEach(
          aspect -> proxy.addAdvisor(proxy.indexOf(aspect) + 1, new Rejoining(List.of(aspect))));
    }
  }

  /** A fallback is a stage of the future that its aspect makes. */
  private static @Nullable Object withFallback(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (arguments.length == 4
        && arguments[1] instanceof Method called
        && isAsync(called)
        && arguments[3] instanceof CheckedSupplier<?> aspect) {
      arguments[3] = (CheckedSupplier<@Nullable Object>) () -> handed(aspect.get());
    }
    return call.call();
  }

  private static boolean isAsync(Method method) {
    return method.getReturnType() == CompletableFuture.class
        || method.getReturnType() == CompletionStage.class;
  }

  /**
   * The future that is handed out also keeps the caller's scopes open until the last try has ended.
   */
  private static @Nullable Object handed(@Nullable Object result) {
    return result instanceof CompletableFuture<?> future
        ? HandedFutures.forCaller(future.toCompletableFuture())
        : result;
  }

  @SuppressWarnings("serial") // Spring's base class is serializable, and this is never stored
  private static final class Rejoining extends StaticMethodMatcherPointcutAdvisor {
    private final List<PointcutAdvisor> aspects;

    Rejoining(List<PointcutAdvisor> aspects) {
      super((MethodInterceptor) Rejoining::invoke);
      this.aspects = aspects;
    }

    @Override
    public boolean matches(Method method, Class<?> type) {
      return isAsync(method)
          && aspects.stream()
              .anyMatch(aspect -> aspect.getPointcut().getMethodMatcher().matches(method, type));
    }

    private static @Nullable Object invoke(MethodInvocation any) throws Throwable {
      ProxyMethodInvocation invocation = (ProxyMethodInvocation) any;
      if (invocation.getUserAttribute(CALLER) instanceof Caller caller) {
        return caller.<@Nullable Object, Throwable>run(invocation::proceed);
      }
      Caller caller = new Caller(Context.capture());
      invocation.setUserAttribute(CALLER, caller);
      try {
        return invocation.proceed();
      } finally {
        caller.returned();
      }
    }
  }
}
