package dev.ambit.agent.runtime;

import java.lang.invoke.MethodHandleInfo;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The code that a task runs: its own class, past the JDK's wrappers, or the method that a lambda
 * stands for.
 */
public final class TaskCode {
  private static final int DEEPEST = 6;
  private static final WeakTable<Target> LAMBDAS = new WeakTable<>();

  /** The task, or what the JDK's thread or future holds. */
  public final Object task;

  public final Class<?> type;

  /** With its descriptor. Null unless the task is a lambda. */
  public final @Nullable String method;

  /** It must not keep the lambda's class loader. */
  private static final class Target extends WeakReference<Class<?>> {
    final String method;

    Target(MethodHandleInfo body) {
      super(body.getDeclaringClass());
      method = body.getName() + body.getMethodType().toMethodDescriptorString();
    }
  }

  private TaskCode(Object task, Class<?> type, @Nullable String method) {
    this.task = task;
    this.type = type;
    this.method = method;
  }

  /** Called as the JDK makes the class of a lambda or a method reference. */
  public static void linked(Class<?> lambda, MethodHandleInfo body) {
    LAMBDAS.put(lambda, new Target(body));
  }

  public static TaskCode of(Object given) {
    Object task = Objects.requireNonNullElse(unwrap(given, given.getClass(), DEEPEST), given);
    Target target = task.getClass().isHidden() ? LAMBDAS.get(task.getClass()) : null;
    Class<?> declaring = target == null ? null : target.get();
    if (target == null || declaring == null) {
      return new TaskCode(task, task.getClass(), null);
    }
    if (declaring == Runnable.class || declaring == Callable.class) {
      Object receiver = soleCapture(task);
      return receiver == null ? new TaskCode(task, task.getClass(), null) : of(receiver);
    }
    // A reference to one of the JDK's methods says no more than the class that has it.
    if (CodeOrigins.isJdks(declaring)) {
      return new TaskCode(task, task.getClass(), null);
    }
    Object receiver =
        declaring.isInterface() && !target.method.startsWith("lambda$") ? soleCapture(task) : null;
    return new TaskCode(task, receiver == null ? declaring : receiver.getClass(), target.method);
  }

  /** Tells whether every task of this class is plainly the application's, whatever it holds. */
  static boolean isAlwaysOwn(Class<?> type) {
    Target target = type.isHidden() ? LAMBDAS.get(type) : null;
    Class<?> declaring = target == null ? type : target.get();
    Field[] captures = Reflection.fieldsOf(type);
    return declaring != null
        && declaring != Runnable.class
        && declaring != Callable.class
        && CodeOrigins.of(CodeOrigins.isJdks(declaring) ? type : declaring) == Origin.APPLICATION
        && !(type.isHidden()
            && captures.length == 1
            && Runnable.class.isAssignableFrom(captures[0].getType())
            && CodeOrigins.of(captures[0].getType()) == Origin.LIBRARY);
  }

  /** Returns the one object that a lambda holds, if it holds just one. */
  public static @Nullable Object soleCapture(Object lambda) {
    Field[] captures = Reflection.fieldsOf(lambda.getClass());
    return lambda.getClass().isHidden() && captures.length == 1
        ? Reflection.read(lambda, captures[0])
        : null;
  }

  public Origin origin() {
    return CodeOrigins.of(type);
  }

  /** Of the JDK's fields, these lead from a thread or a future to its work. */
  public static boolean holdsWork(Field field) {
    Class<?> type = field.getType();
    return type == Runnable.class
        || type == Callable.class
        || type == RunnableFuture.class
        || field.getName().equals("holder")
        || field.getName().equals("cont");
  }

  /** Looks through the JDK's wrappers, and through the future that an executor made for a task. */
  private static @Nullable Object unwrap(Object task, Class<?> holder, int depth) {
    Class<?> type = task.getClass();
    boolean jdks = CodeOrigins.isJdks(type);
    boolean future =
        !jdks
            && (task instanceof Future<?>
                || (Future.class.isAssignableFrom(holder)
                    && type.getName().startsWith(holder.getName().concat("$"))))
            && CodeOrigins.of(type) != Origin.APPLICATION;
    if (!jdks && !future) {
      return task;
    }
    for (Field field : depth == 0 ? new Field[0] : Reflection.fieldsOf(type)) {
      boolean inherited = CodeOrigins.isJdks(field.getDeclaringClass());
      Object held = !inherited || holdsWork(field) ? Reflection.read(task, field) : null;
      boolean work =
          inherited
              || ((held instanceof Runnable || held instanceof Callable<?>)
                  && !(held instanceof Executor)
                  && !(held instanceof Thread));
      Object found = held == null || held == task || !work ? null : unwrap(held, type, depth - 1);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  @Override
  public String toString() {
    return method == null
        ? type.getName()
        : type.getName() + "." + method.substring(0, method.indexOf('('));
  }
}
