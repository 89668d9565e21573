package dev.ambit.proxy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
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
    /** A getter of an inner namespace. */
    NESTED,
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
    roles.replaceAll(
        (method, role) ->
            role == Role.GETTER
                    && !method.isDefault()
                    && isOwnInterface(method.getReturnType())
                    && partnerOf(method, roles).isEmpty()
                ? Role.NESTED
                : role);
    SortedSet<String> faults = new TreeSet<>();
    roles.forEach(
        (method, role) ->
            roles.forEach(
                (other, itsRole) -> {
                  if (role == Role.SETTER
                      && itsRole == Role.SETTER
                      && method.getName().compareTo(other.getName()) < 0
                      && entryOf(method, roles).equals(entryOf(other, roles))) {
                    faults.add(method.getName() + " and " + other.getName() + " set one entry");
                  }
                }));
    roles.forEach(
        (method, role) ->
            fault(type, method, role, roles)
                .ifPresent(fault -> faults.add(method.getName() + " " + fault)));
    if (!roles.containsValue(Role.GETTER)
        && !roles.containsValue(Role.NESTED)
        && faults.isEmpty()) {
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
    Optional<Method> partner = partnerOf(method, roles);
    if (role != Role.SETTER) {
      return role == Role.NESTED || method.isDefault() || partner.isPresent()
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

  /** Returns the key in the map: "color" for color() and for getColor() with setColor. */
  static String entryOf(Method method, Map<Method, Role> roles) {
    return partnerOf(method, roles)
        .filter(partner -> !partner.getName().equals(method.getName()))
        .map(partner -> propertyOf(method))
        .orElse(method.getName());
  }

  /** One of the same name comes first. */
  private static Optional<Method> partnerOf(Method method, Map<Method, Role> roles) {
    Role wanted = method.getParameterCount() == 0 ? Role.SETTER : Role.GETTER;
    return roles.keySet().stream()
        .filter(other -> roles.get(other) == wanted)
        .filter(
            other ->
                other.getName().equals(method.getName())
                    || (!propertyOf(method).isEmpty()
                        && propertyOf(method).equals(propertyOf(other))))
        .min(
            Comparator.comparing((Method other) -> !other.getName().equals(method.getName()))
                .thenComparing(Method::getName));
  }

  /** Returns the empty string for a name that is not a bean's. As there, getURL gives URL. */
  private static String propertyOf(Method method) {
    String prefix =
        method.getParameterCount() > 0
            ? "set"
            : method.getName().startsWith("is")
                    && (method.getReturnType() == boolean.class
                        || method.getReturnType() == Boolean.class)
                ? "is"
                : "get";
    String rest =
        method.getName().startsWith(prefix) ? method.getName().substring(prefix.length()) : "";
    if (rest.isEmpty() || !Character.isUpperCase(rest.charAt(0))) {
      return "";
    }
    return rest.length() > 1 && Character.isUpperCase(rest.charAt(1))
        ? rest
        : Character.toLowerCase(rest.charAt(0)) + rest.substring(1);
  }

  private static boolean isOwnInterface(Class<?> type) {
    return type.isInterface() && !type.getName().startsWith("java.");
  }
}
