package dev.ambit.proxy;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import java.util.function.Supplier;

/**
 * Makes proxies that forward each call to the object now bound to a variable.
 *
 * <pre>{@code
 * static final ContextVar<Cart> CURRENT_CART = ContextVar.named("cart");
 * static final Cart CART = Proxies.of(Cart.class, CURRENT_CART);
 *
 * CART.add(item); // this request's cart
 * }</pre>
 *
 * <p>A proxy is a generated subclass that makes direct calls, so exceptions pass through as they
 * are. No constructor of the class runs, and its fields are empty: use methods. {@code equals} and
 * {@code hashCode} are the proxy's own identity, and {@code toString} never throws.
 */
public final class Proxies {
  private Proxies() {}

  /**
   * Returns a proxy for the value of {@code target}, or else its default.
   *
   * @param type an interface, or a class that is not final and has no final method to forward
   * @throws IllegalArgumentException naming whatever cannot be forwarded
   */
  public static <T> T of(Class<T> type, ContextVar<? extends T> target) {
    return ProxyClasses.instantiate(type, new VariableTarget(requireNonNull(target, "target")));
  }

  /**
   * Returns a proxy that asks {@code target} for the object at each call, as a scoped component
   * needs. Its {@code toString} is the supplier's.
   */
  public static <T> T supplied(Class<T> type, Supplier<? extends T> target) {
    return ProxyClasses.instantiate(type, requireNonNull(target, "target"));
  }

  /**
   * Returns the object that {@code proxy} stands for now. Any other object is returned as it is.
   */
  @SuppressWarnings("unchecked") // the target is of the proxied type, which is the most T can be
  public static <T> T unwrap(T proxy) {
    Supplier<?> target = ProxyClasses.targetOf(proxy);
    return target == null ? proxy : (T) target.get();
  }

  /**
   * Tells whether a proxy for a variable has an object to forward to.
   *
   * @throws IllegalArgumentException if {@code proxy} is not from {@link #of}
   */
  public static boolean hasTarget(Object proxy) {
    if (ProxyClasses.targetOf(proxy) instanceof VariableTarget target) {
      return target.find() != null;
    }
    throw new IllegalArgumentException(
        "A "
            + proxy.getClass().getName()
            + " is not a proxy for a variable. Pass what Proxies.of returned.");
  }
}
