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
    cleanup = recipe.hooks().closed() == null ? null : recipe.hooks()::close;
    if (recipe.isSingleton()) {
      home = NamedScopes.of(singletons, Container.SINGLETONS);
    } else {
      home = recipe.isPrototype() ? null : NamedScopes.of(scopes, recipe.scope());
    }
  }

  void link(Graph graph, Function<Recipe, ComponentProvider> nodes) {
    arguments = graph.wiresOf(recipe).stream().map(wire -> argumentFor(wire, nodes)).toList();
  }

  private static Supplier<Object> argumentFor(
      Wire wire, Function<Recipe, ComponentProvider> nodes) {
    List<Supplier<Object>> parts =
        wire.sources().stream()
            .map(source -> nodes.apply(source).givenFor(wire.element()))
            .toList();
    if (wire.shape() == Wire.Shape.ONE) {
      return parts.get(0);
    }
    Provider<Object> whole =
        () ->
            wire.shape() == Wire.Shape.LIST
                ? parts.stream().map(Supplier::get).toList()
                : parts.stream().findFirst().map(Supplier::get);
    return wire.need().deferred() ? () -> whole : whole::get;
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
    int made = 0;
    try {
      for (; made < values.length; made++) {
        values[made] = arguments.get(made).get();
      }
      return makeFrom(values);
    } catch (Throwable failure) {
      FailureNote.add(failure, recipe, made == values.length);
      throw failure;
    }
  }

  private Object makeFrom(Object[] values) {
    Object instance = recipe.maker().make(values);
    if (instance == null) {
      throw new NullPointerException(
          recipe.key()
              + " comes from "
              + recipe.origin()
              + ", which gave null. Give an instance, or provide an Optional.");
    }
    recipe.hooks().discardIfFailing(instance, () -> recipe.hooks().created().accept(instance));
    return instance;
  }

  @Override
  public String toString() {
    return recipe.key().toString();
  }
}
