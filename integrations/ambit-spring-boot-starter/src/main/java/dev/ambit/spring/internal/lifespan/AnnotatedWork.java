package dev.ambit.spring.internal.lifespan;

import java.lang.reflect.Modifier;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Puts a boundary around each method that has an annotation, outside transactions and other advice.
 */
@SuppressWarnings("serial") // Spring's base class is serializable, and this is never stored
public final class AnnotatedWork extends AbstractBeanFactoryAwareAdvisingPostProcessor {
  private final Class<? extends java.lang.annotation.Annotation> annotation;

  public AnnotatedWork(
      Class<? extends java.lang.annotation.Annotation> annotation,
      Supplier<Boundaries> boundaries) {
    this.annotation = annotation;
    MethodInterceptor boundary =
        call ->
            boundaries
                .get()
                .<@Nullable Object, Throwable>call(
                    call.getMethod().getDeclaringClass().getName()
                        + "."
                        + call.getMethod().getName(),
                    call::proceed);
    advisor =
        new DefaultPointcutAdvisor(
            new AnnotationMatchingPointcut(null, annotation, true), boundary);
    setBeforeExistingAdvisors(true);
    setProxyTargetClass(true);
    setOrder(LOWEST_PRECEDENCE - 10); // listeners and schedules must find the proxy
  }

  @Override
  protected boolean isEligible(Class<?> type) {
    if (!super.isEligible(type)) {
      return false;
    }
    ReflectionUtils.doWithMethods(
        ClassUtils.getUserClass(type),
        method -> {
          throw new IllegalStateException(
              "@%s cannot work on %s, which a proxy cannot intercept. Make it neither private, static nor final."
                  .formatted(annotation.getSimpleName(), method));
        },
        method ->
            (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL)) != 0
                && method.isAnnotationPresent(annotation));
    return true;
  }
}
