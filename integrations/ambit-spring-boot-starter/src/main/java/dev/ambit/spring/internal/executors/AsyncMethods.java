package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.spring.internal.Fields;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.cache.interceptor.BeanFactoryCacheOperationSourceAdvisor;
import org.springframework.scheduling.annotation.AnnotationAsyncExecutionInterceptor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;

/**
 * Has {@code @Async} carry context on whichever executor it picks, and makes the futures of that
 * and of {@code @Cacheable} safe to share.
 */
final class AsyncMethods implements SmartInstantiationAwareBeanPostProcessor {
  private static final MethodInterceptor HAND_OUT = AsyncMethods::handOut;

  private final ExecutorBeans executors;
  private final BeanFactory beans;
  private final Map<Advice, Advice> replacements = new ConcurrentHashMap<>();

  AsyncMethods(ExecutorBeans executors, BeanFactory beans) {
    this.executors = executors;
    this.beans = beans;
  }

  /** This has no order, so it runs after the processors that make the proxies. */
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof Advised proxy) || proxy.isFrozen() || proxy.indexOf(HAND_OUT) >= 0) {
      return bean;
    }
    for (Advisor each : proxy.getAdvisors()) {
      if (each instanceof PointcutAdvisor advisor
          && (advisor instanceof AsyncAnnotationAdvisor
              || advisor instanceof BeanFactoryCacheOperationSourceAdvisor)) {
        proxy.addAdvisor(
            proxy.indexOf(advisor), new DefaultPointcutAdvisor(advisor.getPointcut(), HAND_OUT));
        if (advisor.getAdvice().getClass() == AnnotationAsyncExecutionInterceptor.class) {
          proxy.replaceAdvisor(
              advisor,
              new DefaultPointcutAdvisor(
                  advisor.getPointcut(),
                  replacements.computeIfAbsent(advisor.getAdvice(), Covering::new)));
        }
      }
    }
    return bean;
  }

  /** In a circular reference the proxy is made early, and is not shown here again. */
  @Override
  public Object getEarlyBeanReference(Object bean, String name) {
    return postProcessAfterInitialization(bean, name);
  }

  private static @Nullable Object handOut(org.aopalliance.intercept.MethodInvocation call)
      throws Throwable {
    Object result = call.proceed();
    Class<?> declared = call.getMethod().getReturnType();
    return result instanceof CompletableFuture<?> future
            && (declared == CompletableFuture.class || declared == CompletionStage.class)
        ? HandedFutures.forCaller(future, () -> {})
        : result;
  }

  /** Spring's interceptor, with its settings, and with each executor that it finds covered. */
  private final class Covering extends AnnotationAsyncExecutionInterceptor {
    Covering(Advice springs) {
      super(null);
      setBeanFactory(beans);
      Supplier<?> executor = (Supplier<?>) requireNonNull(Fields.get(springs, "defaultExecutor"));
      Supplier<?> handler = (Supplier<?>) requireNonNull(Fields.get(springs, "exceptionHandler"));
      configure(
          () -> executors.cover((Executor) executor.get()),
          () -> (AsyncUncaughtExceptionHandler) handler.get());
    }

    @Override
    protected @Nullable Executor findQualifiedExecutor(
        @Nullable BeanFactory factory, String qualifier) {
      Executor found = super.findQualifiedExecutor(factory, qualifier);
      return found == null ? null : executors.cover(found);
    }
  }
}
