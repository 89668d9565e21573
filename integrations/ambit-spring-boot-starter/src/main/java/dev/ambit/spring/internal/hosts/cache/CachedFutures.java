package dev.ambit.spring.internal.hosts.cache;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.executors.HandedFutures;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.cache.interceptor.BeanFactoryCacheOperationSourceAdvisor;

/**
 * Gives each caller of a {@code @Cacheable} method a future of its own, since the cached one is
 * shared.
 */
final class CachedFutures implements BeanHook {
  private static final org.aopalliance.intercept.MethodInterceptor HAND_OUT =
      call -> {
        Object result = call.proceed();
        Class<?> declared = call.getMethod().getReturnType();
        return result instanceof CompletableFuture<?> future
                && (declared == CompletableFuture.class || declared == CompletionStage.class)
            ? HandedFutures.forCaller(future)
            : result;
      };

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof Advised proxy && !proxy.isFrozen() && proxy.indexOf(HAND_OUT) < 0) {
      for (Advisor each : proxy.getAdvisors()) {
        if (each instanceof BeanFactoryCacheOperationSourceAdvisor advisor) {
          proxy.addAdvisor(
              proxy.indexOf(advisor), new DefaultPointcutAdvisor(advisor.getPointcut(), HAND_OUT));
        }
      }
    }
    return bean;
  }

  /** A spy's proxy is Spring's own, and is not verified. */
  @Override
  public void adoptMock(Object mock, String name) {
    adopt(mock, name);
  }
}
