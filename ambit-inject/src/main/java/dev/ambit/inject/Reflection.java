package dev.ambit.inject;

import dev.ambit.Operation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds and calls users' constructors and methods. */
final class Reflection {
  private Reflection() {}

  /** Returns a class and its superclasses, the topmost first. */
  static List<Class<?>> lineage(Class<?> type) {
    Deque<Class<?>> lineage = new ArrayDeque<>();
    for (Class<?> owner = type;
        owner != null && owner != Object.class;
        owner = owner.getSuperclass()) {
      lineage.push(owner);
    }
    return List.copyOf(lineage);
  }

  /** Returns the methods with an annotation, superclasses' first, and an overridden one once. */
  static List<Method> methods(Class<?> type, String annotation) {
    Map<Object, Method> found = new LinkedHashMap<>();
    for (Class<?> owner : lineage(type)) {
      Arrays.stream(owner.getDeclaredMethods())
          .filter(
              method ->
                  !method.isBridge()
                      && Arrays.stream(method.getAnnotations())
                          .anyMatch(given -> given.annotationType().getName().equals(annotation)))
          .sorted(Comparator.comparing(Method::getName))
          .forEachOrdered(
              method ->
                  found.put(
                      Modifier.isPrivate(method.getModifiers())
                          ? method
                          : method.getName() + List.of(method.getParameterTypes()),
                      method));
    }
    return List.copyOf(found.values());
  }

  static <E extends AccessibleObject & Member> E opened(E executable) {
    if (!executable.trySetAccessible()) {
      throw new MalformedComponentException(
          "cannot be reached.\nAdd 'opens "
              + executable.getDeclaringClass().getPackageName()
              + " to dev.ambit.inject;' to its module.");
    }
    return executable;
  }

  /** Lets what the user's code throws pass through, wrapping only a checked exception. */
  static @Nullable Object call(
      Member executable, Operation<@Nullable Object, ReflectiveOperationException> call) {
    try {
      return call.call();
    } catch (ReflectiveOperationException e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      if (cause instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      if (cause instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(executable + " threw " + cause, cause);
    }
  }
}
