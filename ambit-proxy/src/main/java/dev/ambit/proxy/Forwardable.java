package dev.ambit.proxy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Decides which types and methods a proxy can forward. */
final class Forwardable {
  private Forwardable() {}

  static void check(Class<?> type) {
    if (Modifier.isFinal(type.getModifiers()) || type.isSealed() || type.isEnum()) {
      throw new IllegalArgumentException(
          "%s cannot be proxied, because it is %s. Proxy an interface that it implements, or read the variable directly."
              .formatted(type.getTypeName(), type.isSealed() ? "sealed" : "final"));
    }
    List<String> finals =
        instanceMethods(type)
            .filter(method -> Modifier.isFinal(method.getModifiers()))
            .filter(
                method ->
                    Modifier.isPublic(method.getModifiers()) || isPackagePrivateIn(type, method))
            .map(method -> method.getName() + "()")
            .distinct()
            .sorted()
            .toList();
    if (!finals.isEmpty()) {
      throw new IllegalArgumentException(
          "%s cannot be proxied, because these methods are final and would run on the empty proxy: %s. Remove 'final', or proxy an interface."
              .formatted(type.getName(), String.join(", ", finals)));
    }
  }

  /** Tells whether the proxy has to be in the type's own package to forward all that users call. */
  static boolean needsPackage(Class<?> type) {
    boolean ofJdk =
        type.getModule().getLayer() == ModuleLayer.boot()
            && String.valueOf(type.getModule().getName()).matches("(java|jdk)[.].*");
    return !ModuleAccess.isPublic(type)
        || (!ofJdk && instanceMethods(type).anyMatch(method -> isPackagePrivateIn(type, method)));
  }

  private static boolean isPackagePrivateIn(Class<?> type, Method method) {
    return (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0
        && method.getDeclaringClass().getPackageName().equals(type.getPackageName());
  }

  private static Stream<Method> instanceMethods(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type, owner -> owner != null && owner != Object.class, Class::getSuperclass)
        .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
        .filter(method -> !Modifier.isStatic(method.getModifiers()));
  }
}
