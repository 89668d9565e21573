package dev.ambit.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.internal.Log;
import dev.ambit.spi.internal.Captures;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * The agent, if there is one. It then decides whose each task is, so that both go by one set of
 * rules.
 */
public final class AgentRules {
  private static final @Nullable MethodHandle IS_SUBMITTERS =
      find("Ownership", "isSubmitters", MethodType.methodType(boolean.class, Object.class));
  private static final @Nullable MethodHandle ADD_CODE =
      find("ApplicationCode", "add", MethodType.methodType(void.class, String.class));

  private AgentRules() {}

  public static boolean apply() {
    return IS_SUBMITTERS != null;
  }

  /** Tells whether a task that the calling thread is submitting is that thread's work. */
  public static boolean isSubmitters(Object task) {
    try {
      return (boolean) requireNonNull(IS_SUBMITTERS).invokeExact(task);
    } catch (Throwable failure) {
      throw new IllegalStateException(
          "The Ambit agent could not judge a task. Use one version of the agent and the starter.",
          failure);
    }
  }

  /** Counts the classes whose names begin so as the application's, here and in the agent. */
  public static void addApplicationCode(String prefix) {
    ApplicationCode.add(prefix);
    try {
      if (ADD_CODE != null) {
        ADD_CODE.invokeExact(prefix);
      }
    } catch (Throwable failure) {
      Log.error(
          "The Ambit agent could not be told of the application's packages. Use one version of the agent and the starter.",
          failure);
    }
  }

  private static @Nullable MethodHandle find(String type, String method, MethodType signature) {
    try {
      return Captures.areByAgent()
          ? MethodHandles.publicLookup()
              .findStatic(
                  Class.forName("java.util.concurrent.Ambit$" + type, true, null),
                  method,
                  signature)
          : null;
    } catch (ReflectiveOperationException olderAgent) {
      return null;
    }
  }
}
