package dev.ambit.agent.runtime;

import java.lang.reflect.Field;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the job that Spring makes of a call to an async method of an ordinary bean of the
 * application's. {@link TaskContents} would come to the same answer, after reading a hundred of
 * Spring's objects.
 */
final class AsyncMethodCalls {
  private static final String JOB = "org.springframework.util.concurrent.FutureUtils$$Lambda";
  private static final String CALL =
      "org.springframework.aop.interceptor.AsyncExecutionInterceptor$$Lambda";

  private AsyncMethodCalls() {}

  static boolean isOwn(Object job) {
    Object call = captureOf(job, JOB, "java.util.concurrent.Callable");
    Object invocation = captureOf(call, CALL, "org.aopalliance.intercept.MethodInvocation");
    Object bean = invocation == null ? null : Reflection.read(invocation, "target");
    return bean != null
        && CodeOrigins.of(bean.getClass()) == Origin.APPLICATION
        && !(bean instanceof Executor || bean instanceof Queue<?>)
        && !ExecutorClasses.isNamedAsQueue(bean.getClass());
  }

  private static @Nullable Object captureOf(@Nullable Object lambda, String madeBy, String type) {
    if (lambda != null && lambda.getClass().getName().startsWith(madeBy)) {
      for (Field field : Reflection.fieldsOf(lambda.getClass())) {
        if (field.getType().getName().equals(type)) {
          return Reflection.read(lambda, field);
        }
      }
    }
    return null;
  }
}
