package dev.ambit.proxy;

import dev.ambit.local.ContextMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns an interface of getters and setters into context-local values, with no declaration for
 * each.
 *
 * <pre>{@code
 * interface Style {
 *   default String color() { return "black"; }
 *   void color(String color);
 * }
 *
 * static final Style STYLE = Namespaces.of(Style.class);
 * }</pre>
 *
 * <p>An entry is a getter and a setter of one name and type, or a bean's {@code getX} or {@code
 * isX} with its {@code setX}. A getter of another such interface, with no setter, gives a nested
 * namespace, which is isolated with this one. A setter returns nothing, or the namespace for
 * chaining. A default getter gives the entry's default, and needs no setter. Other default methods
 * run as written. The values are the entries of a {@link ContextMap}, and follow its rules.
 */
public final class Namespaces {
  private Namespaces() {}

  /**
   * Makes a namespace, which shares nothing with another of the same type.
   *
   * @throws IllegalArgumentException listing all that is wrong with {@code type}
   */
  public static <T> T of(Class<T> type) {
    return Namespace.create(
        type, ContextMap.<String, @Nullable Object>named(type.getSimpleName()), List.of());
  }

  /** Returns a namespace's entries by name, to list, remove or isolate. Defaults are not listed. */
  public static ContextMap<String, @Nullable Object> asMap(Object namespace) {
    if (java.lang.reflect.Proxy.isProxyClass(namespace.getClass())
        && java.lang.reflect.Proxy.getInvocationHandler(namespace) instanceof Namespace handler) {
      return handler.entries;
    }
    throw new IllegalArgumentException(
        "A "
            + namespace.getClass().getName()
            + " is not a namespace. Pass what Namespaces.of returned.");
  }
}
