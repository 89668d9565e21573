package dev.ambit.proxy;

import static java.util.Objects.requireNonNull;

import dev.ambit.local.ContextMap;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the calls to one namespace from its map. */
final class Namespace implements InvocationHandler {
  final ContextMap<String, @Nullable Object> entries;

  private final String name;
  private final Map<Method, NamespaceMethods.Role> roles;

  /** The default methods that {@link InvocationHandler#invokeDefault} has no access to. */
  private final Map<Method, MethodHandle> hiddenDefaults = new HashMap<>();

  private final Map<Method, String> keys = new HashMap<>();
  private final Map<String, Object> nested = new HashMap<>();

  /**
   * @param around the types that it is nested in
   */
  static <T> T create(
      Class<T> type, ContextMap<String, @Nullable Object> entries, List<Class<?>> around) {
    if (around.contains(type)) {
      throw new IllegalArgumentException(
          type.getName()
              + " cannot be a namespace, because it is nested in itself. Give that getter a setter, or a default.");
    }
    return type.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            new Namespace(
                type,
                entries,
                Stream.concat(around.stream(), Stream.<Class<?>>of(type)).toList())));
  }

  private Namespace(
      Class<?> type, ContextMap<String, @Nullable Object> entries, List<Class<?>> path) {
    this.name = type.getSimpleName();
    this.roles = NamespaceMethods.of(type);
    this.entries = entries;
    for (Method method : roles.keySet()) {
      keys.put(method, NamespaceMethods.entryOf(method, roles));
      if (roles.get(method) == NamespaceMethods.Role.NESTED) {
        nested.computeIfAbsent(
            method.getName(),
            getter ->
                create(
                    method.getReturnType(),
                    entries.<String, @Nullable Object>nested(name + "." + getter),
                    path));
      }
      Class<?> owner = method.getDeclaringClass();
      if (method.isDefault() && !ModuleAccess.isPublic(owner)) {
        try {
          hiddenDefaults.put(
              method, ModuleAccess.inside(owner).unreflectSpecial(method, owner).asFixedArity());
        } catch (IllegalAccessException e) {
          throw new LinkageError(method + " cannot be called from its own interface", e);
        }
      }
    }
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, @Nullable Object @Nullable [] given)
      throws Throwable {
    @Nullable Object[] arguments = given == null ? new Object[0] : given;
    NamespaceMethods.Role role = roles.get(method);
    if (role == null) {
      return switch (method.getName()) {
        case "equals" -> self == arguments[0];
        case "hashCode" -> System.identityHashCode(self);
        default -> name + new TreeSet<>(entries.keySet());
      };
    }
    if (role == NamespaceMethods.Role.NESTED) {
      return nested.get(method.getName());
    }
    String key = requireNonNull(keys.get(method));
    if (role == NamespaceMethods.Role.SETTER) {
      entries.put(key, arguments[0]);
      return self;
    }
    if (role == NamespaceMethods.Role.GETTER && entries.containsKey(key)) {
      return checked(method, entries.get(key));
    }
    if (!method.isDefault()) {
      throw new NoSuchElementException(
          "'%s.%s' is not set on thread %s. Call %4$s(value) earlier in this work, carry the context here, or make the getter a default method."
              .formatted(
                  name,
                  method.getName(),
                  Thread.currentThread().getName(),
                  key.equals(method.getName())
                      ? key
                      : method.getName().replaceFirst("get|is", "set")));
    }
    MethodHandle hidden = hiddenDefaults.get(method);
    return hidden == null
        ? InvocationHandler.invokeDefault(self, method, arguments)
        : hidden.bindTo(self).invokeWithArguments(arguments);
  }

  /** The map view takes any value. */
  private @Nullable Object checked(Method getter, @Nullable Object value) {
    Class<?> type = getter.getReturnType();
    Class<?> boxed = type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
    if (value == null ? type.isPrimitive() : !boxed.isInstance(value)) {
      throw new ClassCastException(
          "'%s.%s' must be %s, but its map holds %s. Write it through the setter."
              .formatted(
                  name,
                  getter.getName(),
                  type.getTypeName(),
                  value == null ? "null" : "a " + value.getClass().getName()));
    }
    return value;
  }
}
