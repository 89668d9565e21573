package dev.ambit.agent.runtime;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Recognises the classes of executors, with their nested classes and lambdas. */
public final class ExecutorClasses {
  private enum Role {
    NONE,
    PASSES_ON,
    QUEUES
  }

  private static final ClassValue<Role> ROLES =
      new ClassValue<>() {
        @Override
        protected Role computeValue(Class<?> type) {
          try {
            return CodeOrigins.isJdks(type) || type.getName().contains("$$Ambit$$")
                ? Role.NONE
                : find(type.isHidden() ? definerOf(type) : type);
          } catch (ClassNotFoundException | TypeNotPresentException | LinkageError unreadable) {
            return Role.NONE;
          }
        }
      };

  private ExecutorClasses() {}

  public static boolean isOrIsIn(Class<?> type) {
    return ROLES.get(type) != Role.NONE;
  }

  /** Tells whether the executor keeps tasks in a collection of its own, to pass them on later. */
  public static boolean queues(Class<?> type) {
    return ROLES.get(type) == Role.QUEUES;
  }

  private static Role find(@Nullable Class<?> type) {
    if (type == null || !Executor.class.isAssignableFrom(type)) {
      return type == null ? Role.NONE : find(type.getEnclosingClass());
    }
    for (Field field : Reflection.fieldsOf(type)) {
      if (!CodeOrigins.isJdks(field.getDeclaringClass()) && mayHoldTasks(field)) {
        return Role.QUEUES;
      }
    }
    return Role.PASSES_ON;
  }

  /** A list of names or of pools is no queue. */
  private static boolean mayHoldTasks(Field field) {
    Class<?> type = field.getType();
    return Queue.class.isAssignableFrom(type)
        || ((Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
            && !holdsOnlyValues(field.getGenericType()));
  }

  private static boolean holdsOnlyValues(java.lang.reflect.Type container) {
    if (!(container instanceof java.lang.reflect.ParameterizedType generic)) {
      return false;
    }
    // A map's keys are not its tasks.
    java.lang.reflect.Type[] parts = generic.getActualTypeArguments();
    return parts[parts.length - 1] instanceof Class<?> element
        && (element == String.class
            || element == Thread.class
            || Number.class.isAssignableFrom(element)
            || Executor.class.isAssignableFrom(element)
            || Throwable.class.isAssignableFrom(element));
  }

  /** A lambda's class is named for the class that has its code. */
  private static @Nullable Class<?> definerOf(Class<?> lambda) throws ClassNotFoundException {
    int suffix = lambda.getName().indexOf("$$Lambda");
    return suffix < 0
        ? null
        : Class.forName(lambda.getName().substring(0, suffix), false, lambda.getClassLoader());
  }
}
