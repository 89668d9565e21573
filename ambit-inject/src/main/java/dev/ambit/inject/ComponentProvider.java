package dev.ambit.inject;

import dev.ambit.proxy.Proxies;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.NamedScopes;
import jakarta.inject.Provider;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One component of one container. It is also that component's key in a scope. */
final class ComponentProvider implements Provider<Object>, Supplier<Object> {
  private final Recipe recipe;
  private final Supplier<Object> factory = this::make;
  private final @Nullable Consumer<Object> cleanup;

  /** Null for a prototype. */
  private final @Nullable NamedScopes home;

  private List<Supplier<Object>> arguments = List.of();

  ComponentProvider(Recipe recipe, Scopes scopes, Scopes singletons) {
    this.recipe = recipe;
    cleanup = recipe.hooks().closed();
    if (recipe.isSingleton()) {
      home = NamedScopes.of(singletons, Container.SINGLETONS);
    } else {
      home = recipe.isPrototype() ? null : NamedScopes.of(scopes, recipe.scope());
    }
  }

  void link(Function<Key, ComponentProvider> nodes) {
    arguments =
        recipe.needs().stream().map(need -> nodes.apply(need.key()).givenFor(need)).toList();
  }

  private Supplier<Object> givenFor(Dependency need) {
    if (!need.deferred() && !recipe.proxied()) {
      return this;
    }
    Object stand = need.deferred() ? this : proxy(need.key().rawType());
    return () -> stand;
  }

  private <T> T proxy(Class<T> type) {
    @SuppressWarnings("unchecked") // the graph matched this node to the type
    Supplier<T> target = (Supplier<T>) this;
    return Proxies.supplied(type, target);
  }

  @Override
  public Object get() {
    return home == null ? make() : home.get(this, factory, cleanup);
  }

  private Object make() {
    Object[] values = new Object[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = arguments.get(i).get();
    }
    Object instance = recipe.maker().make(values);
    if (instance == null) {
      throw new NullPointerException(
          recipe.key()
              + " comes from "
              + recipe.origin()
              + ", which gave null. Give an instance, or provide an Optional.");
    }
    try {
      recipe.hooks().created().accept(instance);
    } catch (Throwable failure) {
      // No scope will ever have it, so what its constructor opened is closed here.
      try {
        recipe.hooks().discard(instance);
      } catch (RuntimeException closing) {
        failure.addSuppressed(closing);
      }
      throw failure;
    }
    return instance;
  }

  @Override
  public String toString() {
    return recipe.key().toString();
  }
}
