package dev.ambit.spring.internal;

import dev.ambit.Operation;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Stands in the way of each call to an object. */
@FunctionalInterface
public interface Interceptor {
  /**
   * Answers one call.
   *
   * @param arguments may be changed before {@code call} is made
   */
  @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable;
}
