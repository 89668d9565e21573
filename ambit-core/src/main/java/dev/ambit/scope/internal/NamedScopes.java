package dev.ambit.scope.internal;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The scopes of one name, for the container, and for code that begins and ends them in a server's
 * callbacks.
 */
public abstract class NamedScopes {
  /** Set when {@code Scopes} is loaded, which keeps this package from depending on it. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable BiFunction<Object, String, NamedScopes> finder;

  /** {@code Scopes.CURRENT}, set at the same time. No context can bind it before that. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable ContextVar<?> current;

  /** Returns null if {@code state} binds no scopes. */
  public static @Nullable NamedScopes in(Context state, String name) {
    Object scopes = state.asMap().get(current);
    return scopes == null ? null : of(scopes, name);
  }

  public static NamedScopes of(Object scopes, String name) {
    return requireNonNull(finder).apply(scopes, name);
  }

  /** Like {@code Scopes.get}, without looking the name up each time. */
  public abstract <T> T get(
      Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup);

  /** Returns what stands for the scope that is active in {@code context}, open or closed. */
  public abstract @Nullable Object activeIn(Context context);

  /** Holds the scope with this id, beginning it if need be. */
  public abstract Lease enter(Object id);

  /**
   * Begins a scope that no id finds. A listing shows {@code label}'s text for it.
   *
   * @return null if the scopes are shut down
   */
  public abstract @Nullable Lease tryOpen(Object label);

  /** Returns {@code context} with a scope active that is only looked up, or begun, when used. */
  public abstract Context activateIn(Context context, LazyScope scope);
}
