package dev.ambit.proxy;

import dev.ambit.local.ContextMap;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Answers the calls to one namespace from its map. */
final class Namespace implements InvocationHandler {
  final ContextMap<String, @Nullable Object> entries;

  private final String name;
  private final Map<Method, NamespaceMethods.Role> roles;

  /** The default methods that {@link InvocationHandler#invokeDefault} has no access to. */
  private final Map<Method, MethodHandle> hiddenDefaults = new HashMap<>();

  Namespace(Class<?> type, Map<Method, NamespaceMethods.Role> roles) {
    this.name = type.getSimpleName();
    this.roles = roles;
    this.entries = ContextMap.<String, @Nullable Object>named(name);
    for (Method method : roles.keySet()) {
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
    if (role == NamespaceMethods.Role.SETTER) {
      entries.put(method.getName(), arguments[0]);
      return self;
    }
    if (role == NamespaceMethods.Role.GETTER && entries.containsKey(method.getName())) {
      return checked(method, entries.get(method.getName()));
    }
    if (!method.isDefault()) {
      throw new NoSuchElementException(
          "'%s.%s' is not set on thread %s. Call %2$s(value) earlier in this work, carry the context here, or make the getter a default method."
              .formatted(name, method.getName(), Thread.currentThread().getName()));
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
