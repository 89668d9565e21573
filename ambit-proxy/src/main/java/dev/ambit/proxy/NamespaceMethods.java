package dev.ambit.proxy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** Checks a namespace's interface, and says what each of its methods is. */
final class NamespaceMethods {
  enum Role {
    GETTER,
    SETTER,
    HELPER
  }

  private NamespaceMethods() {}

  static Map<Method, Role> of(Class<?> type) {
    if (!type.isInterface() || type.isSealed() || type.isAnnotation()) {
      throw new IllegalArgumentException(
          type.getTypeName()
              + " cannot be a namespace. Declare a plain interface of getters and setters.");
    }
    Map<Method, Role> roles = new HashMap<>();
    for (Method method : type.getMethods()) {
      if (!Modifier.isStatic(method.getModifiers()) && !isOfObject(method)) {
        boolean getter =
            method.getParameterCount() == 0
                && method.getReturnType() != void.class
                && !method.isBridge();
        roles.put(method, getter ? Role.GETTER : method.isDefault() ? Role.HELPER : Role.SETTER);
      }
    }
    SortedSet<String> faults = new TreeSet<>();
    roles.forEach(
        (method, role) ->
            fault(type, method, role, roles)
                .ifPresent(fault -> faults.add(method.getName() + " " + fault)));
    if (!roles.containsValue(Role.GETTER) && faults.isEmpty()) {
      faults.add("it has no getter");
    }
    if (!faults.isEmpty()) {
      throw new IllegalArgumentException(
          type.getName()
              + " cannot be a namespace:\n  "
              + String.join("\n  ", faults)
              + "\nEach entry needs a getter and a setter of one name and type, such as color() and color(String).");
    }
    return roles;
  }

  private static Optional<String> fault(
      Class<?> type, Method method, Role role, Map<Method, Role> roles) {
    Optional<Method> partner =
        roles.keySet().stream()
            .filter(
                other ->
                    other.getName().equals(method.getName())
                        && roles.get(other) == (role == Role.GETTER ? Role.SETTER : Role.GETTER))
            .findFirst();
    if (role != Role.SETTER) {
      return method.isDefault() || partner.isPresent()
          ? Optional.empty()
          : Optional.of("has neither a setter nor a default");
    }
    if (method.getParameterCount() != 1) {
      return Optional.of("is neither a getter nor a setter");
    }
    if (method.getReturnType() != void.class
        && !(method.getReturnType().isInterface()
            && method.getReturnType().isAssignableFrom(type))) {
      return Optional.of("is a setter, so it must return void or " + type.getSimpleName());
    }
    if (partner.isEmpty()) {
      return Optional.of("has a setter but no getter");
    }
    Type takes = method.getGenericParameterTypes()[0];
    Type gives = partner.get().getGenericReturnType();
    return takes.equals(gives)
        ? Optional.empty()
        : Optional.of("takes " + takes.getTypeName() + " but returns " + gives.getTypeName());
  }

  private static boolean isOfObject(Method method) {
    return Arrays.stream(Object.class.getMethods())
        .anyMatch(
            own ->
                own.getName().equals(method.getName())
                    && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
  }
}
