package dev.ambit.agent.runtime;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the job that Spring makes of a call to one of the application's async methods. {@link
 * TaskContents} would come to the same answer, after reading a hundred of Spring's objects.
 */
final class AsyncMethodCalls {
  private AsyncMethodCalls() {}

  static boolean isOwn(Object job) {
    Object call =
        captureOf(job, "org.springframework.util.concurrent.FutureUtils$$Lambda", Callable.class);
    return call != null
        && captureOf(
                call,
                "org.springframework.aop.interceptor.AsyncExecutionInterceptor$$Lambda",
                Method.class)
            instanceof Method method
        && CodeOrigins.of(method.getDeclaringClass()) == Origin.APPLICATION;
  }

  private static @Nullable Object captureOf(Object lambda, String madeBy, Class<?> type) {
    if (lambda.getClass().getName().startsWith(madeBy)) {
      for (Field field : Reflection.fieldsOf(lambda.getClass())) {
        if (field.getType() == type) {
          return Reflection.read(lambda, field);
        }
      }
    }
    return null;
  }
}
