package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.PrivateMember;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.FailedWork;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.aopalliance.aop.Advice;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.interceptor.AsyncExecutionAspectSupport;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.scheduling.annotation.AnnotationAsyncExecutionInterceptor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Has {@code @Async} carry context on whichever executor it picks, and makes its futures safe to
 * share.
 */
final class AsyncMethods implements BeanHook {
  private static final String LOSS = "@Async methods get context only on executor beans";

  private static final String UNIT_OF_WORK = "dev.ambit.spring.UnitOfWork";

  private static final ClassValue<Boolean> SUBMITS_AS_USUAL =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> executor) {
          return ClassUtils.getMethod(
                  ClassUtils.getUserClass(executor), "submitCompletable", Callable.class)
              .isDefault();
        }
      };

  private final PrivateMember executor =
      PrivateMember.field(
          AsyncExecutionAspectSupport.class, "defaultExecutor", SingletonSupplier.class, LOSS);
  private final PrivateMember handler =
      PrivateMember.field(
          AsyncExecutionAspectSupport.class, "exceptionHandler", SingletonSupplier.class, LOSS);
  private final ExecutorBeans executors;
  private final BeanFactory beans;
  private final Map<Advice, Advice> replacements = new ConcurrentHashMap<>();

  AsyncMethods(ExecutorBeans executors, BeanFactory beans) {
    this.executors = executors;
    this.beans = beans;
  }

  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof Advised proxy
        && !proxy.isFrozen()
        && executor.exists()
        && handler.exists()) {
      for (Advisor each : proxy.getAdvisors()) {
        if (each instanceof AsyncAnnotationAdvisor advisor
            && advisor.getAdvice().getClass() == AnnotationAsyncExecutionInterceptor.class) {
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

  /** A spy's proxy is Spring's own, and is not verified. */
  @Override
  public void adoptMock(Object mock, String name) {
    adopt(mock, name);
  }

  /** Brings the method to doSubmit, which Spring does not tell. */
  private record Choice(AsyncTaskExecutor executor, Method method) implements AsyncTaskExecutor {
    @Override
    public void execute(Runnable task) {
      executor.execute(task);
    }
  }

  /** Spring's interceptor, with its settings, and with each executor that it finds covered. */
  private final class Covering extends AnnotationAsyncExecutionInterceptor {
    Covering(Advice springs) {
      super(null);
      setBeanFactory(beans);
      Supplier<?> usual = (Supplier<?>) requireNonNull(executor.get(springs));
      Supplier<?> failures = (Supplier<?>) requireNonNull(handler.get(springs));
      configure(
          () -> executors.cover((Executor) usual.get(), "@Async's own"),
          () -> (AsyncUncaughtExceptionHandler) failures.get());
    }

    @Override
    protected @Nullable Executor findQualifiedExecutor(
        @Nullable BeanFactory factory, String qualifier) {
      Executor found = super.findQualifiedExecutor(factory, qualifier);
      return found == null ? null : executors.cover(found, qualifier);
    }

    @Override
    protected @Nullable AsyncTaskExecutor determineAsyncExecutor(Method method) {
      AsyncTaskExecutor found = super.determineAsyncExecutor(method);
      return found == null ? null : new Choice(found, method);
    }

    @Override
    protected void handleError(Throwable failure, Method method, @Nullable Object... arguments)
        throws Exception {
      RecordingData.taskFailed(failure);
      Context left =
          MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                  .isPresent(UNIT_OF_WORK)
              ? FailedWork.contextOf(failure)
              : null;
      if (left == null) {
        super.handleError(failure, method, arguments);
        return;
      }
      try (Frame shown = FailedWork.addedTo(Captures.bindings(), left).enter()) {
        super.handleError(failure, method, arguments);
      }
    }

    @Override
    protected @Nullable Object doSubmit(
        Callable<Object> task, AsyncTaskExecutor determined, Class<?> returnType) {
      Choice choice = (Choice) determined;
      AsyncTaskExecutor chosen = choice.executor;
      if (returnType != CompletableFuture.class) {
        return super.doSubmit(task, chosen, returnType);
      }
      Object own = requireNonNull(StandIns.original(chosen));
      if (!SUBMITS_AS_USUAL.get(own.getClass()) || (own != chosen && Mocks.isOne(own))) {
        Object result = super.doSubmit(task, chosen, returnType);
        return own == chosen && result instanceof CompletableFuture<?> future
            ? HandedFutures.forCaller(future)
            : result;
      }
      AsyncCall call = new AsyncCall(choice.method, task);
      chosen.execute(call);
      return call.result;
    }
  }
}
