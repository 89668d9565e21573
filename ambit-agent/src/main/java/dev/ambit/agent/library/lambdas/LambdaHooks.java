package dev.ambit.agent.library.lambdas;

import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.runtime.TaskCode;
import java.lang.invoke.MethodHandleInfo;
import java.util.concurrent.Callable;

/**
 * Notes the method behind each lambda that is a task, so that {@code worker::run} is judged as
 * {@code worker} is.
 */
@Library("method references as tasks")
public final class LambdaHooks {
  private LambdaHooks() {}

  @Hook(
      type = "java.lang.invoke.InnerClassLambdaMetafactory",
      method = "buildCallSite",
      at = Place.AFTER_CALL,
      call = "spinInnerClass")
  public static void linked(
      @Result Class<?> lambda,
      @Field("interfaceClass") Class<?> implemented,
      @Field("implInfo") MethodHandleInfo body) {
    if (lambda.getClassLoader() != null
        && (implemented == Runnable.class || implemented == Callable.class)) {
      TaskCode.linked(lambda, body);
    }
  }
}
