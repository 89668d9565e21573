package dev.ambit.inject;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.ScopeException;
import dev.ambit.scope.Scopes;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes components through their constructors and {@code @Inject} members, one for each scope, and
 * closes them with it.
 *
 * <pre>{@code
 * Container container = Container.builder().add(Cart.class, Checkout.class).build();
 * try (Frame session = container.scope("session", id)) {
 *   container.get(Cart.class).add(item);
 * }
 * }</pre>
 *
 * <p>All wiring is checked when the container is built, and singletons are made then. After it is
 * made, a component's {@code @PostConstruct} methods run. When its scope closes, its
 * {@code @PreDestroy} methods run, and it is closed if it is {@link AutoCloseable}. Prototypes are
 * not cleaned up. Thread-safe.
 */
public final class Container implements AutoCloseable {
  /** The application's container, as the state of {@link Builder#asLifespan()}. */
  public static final ContextVar<Container> CURRENT = ContextVar.named("ambit.container");

  static final String SINGLETONS = "container";

  private final Graph graph;
  private final Scopes scopes;

  /** One scope that is always active, so that singletons have a scope's guarantees. */
  private final Scopes singletons = Scopes.create().register(SINGLETONS, () -> SINGLETONS);

  private final IdentityHashMap<Recipe, ComponentProvider> nodes = new IdentityHashMap<>();

  /** By class, or by key where there is a qualifier. */
  private final Map<Object, ComponentProvider> resolved = new ConcurrentHashMap<>();

  private Container(Graph graph, Scopes scopes) {
    this.graph = graph;
    this.scopes = scopes;
    graph
        .recipes()
        .forEach(recipe -> nodes.put(recipe, new ComponentProvider(recipe, scopes, singletons)));
    nodes.values().forEach(node -> node.link(graph, recipe -> requireNonNull(nodes.get(recipe))));
  }

  /** Begins a container with no components. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns the current instance of a component: the real one, never a proxy.
   *
   * @throws WiringException if there is no such component
   * @throws ScopeException if its scope is not active, or is closed
   */
  public <T> T get(Class<T> type) {
    ComponentProvider node = resolved.get(type);
    return type.cast((node != null ? node : resolve(type, new Key(type, null))).get());
  }

  /** Returns the component that is qualified with {@code @Named(name)}. */
  public <T> T get(Class<T> type, String name) {
    return get(type, new Key(type, requireNonNull(name, "name")));
  }

  /** Returns the component with a qualifier that has no elements. */
  public <T> T get(Class<T> type, Class<? extends Annotation> qualifier) {
    return get(type, new Key(type, requireNonNull(qualifier, "qualifier")));
  }

  /** Enters a scope. Closing the frame leaves it; its components stay until {@link Scopes#end}. */
  public Frame scope(String name, Object id) {
    return scopes.enter(name, id);
  }

  /** Returns the container's scopes, to open, end, hold or list them. */
  public Scopes scopes() {
    return scopes;
  }

  /** Closes all remaining scopes, then the singletons, newest first. */
  @Override
  public void close() {
    try (singletons) {
      scopes.close();
    }
  }

  private <T> T get(Class<T> type, Key key) {
    return type.cast(resolve(key, key).get());
  }

  private ComponentProvider resolve(Object cacheKey, Key key) {
    return resolved.computeIfAbsent(cacheKey, unused -> node(key));
  }

  private ComponentProvider node(Key key) {
    return requireNonNull(nodes.get(graph.require(key)));
  }

  private Container start() {
    try {
      graph.recipes().stream()
          .filter(Recipe::isSingleton)
          .forEach(recipe -> requireNonNull(nodes.get(recipe)).get());
      return this;
    } catch (Throwable failure) {
      try (Container closing = this) {
        throw failure;
      }
    }
  }

  /** Lists components and custom scopes. It can build any number of separate containers. */
  public static final class Builder {
    private final List<Recipe> recipes = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final List<Consumer<Scopes>> customScopes = new ArrayList<>();
    private final Lifetimes lifetimes = new Lifetimes();

    private Builder() {}

    /** Adds {@link Component} and {@link Factory} classes. A class with neither is a singleton. */
    public Builder add(Class<?>... types) {
      for (Class<?> type : types) {
        recipes.addAll(RecipeReader.recipesOf(type, faults::add));
      }
      return this;
    }

    /**
     * Begins a component without annotations. It is added by the binding's {@code to...} method.
     */
    public <T> Binding<T> bind(Class<T> type) {
      return new Binding<>(
          type,
          faults::add,
          recipe -> {
            recipes.add(recipe);
            return this;
          });
    }

    /** Adds a custom scope, as {@link Scopes#register(String)} does. */
    public Builder scope(String name) {
      return addScope(name, scopes -> scopes.register(name));
    }

    /**
     * Adds a custom scope with a source of its id, as {@link Scopes#register(String, Supplier)}
     * does.
     */
    public Builder scope(String name, Supplier<? extends @Nullable Object> currentId) {
      return addScope(name, scopes -> scopes.register(name, currentId));
    }

    /**
     * Promises that a scope outlives others, so that their components may be given its components
     * directly. Already, session outlives request, and request outlives transaction.
     */
    public Builder outlives(String longer, String... shorter) {
      Arrays.stream(shorter).forEach(name -> lifetimes.order(longer, name));
      return this;
    }

    /**
     * Checks the wiring and makes the singletons. If one fails, those made so far are closed.
     *
     * @throws WiringException listing every missing component, cycle and captured scope
     */
    public Container build() {
      Graph graph = new Graph(recipes);
      List<String> all = new ArrayList<>(faults);
      all.addAll(new WiringChecks(graph, lifetimes).faults());
      WiringException.throwIfAny(all);
      return new Container(graph, newScopes()).start();
    }

    /**
     * Returns a lifespan, to be included in the application's, that builds a container and binds
     * {@link Container#CURRENT} and {@link Scopes#CURRENT}.
     */
    public Lifespan asLifespan() {
      return Lifespan.builder()
          .open(CURRENT, this::build)
          .open(Scopes.CURRENT, () -> CURRENT.get().scopes, closedByTheContainer -> {})
          .build();
    }

    private Builder addScope(String name, Consumer<Scopes> registration) {
      registration.accept(newScopes()); // refuses a bad name now
      customScopes.add(registration);
      lifetimes.add(name);
      return this;
    }

    private Scopes newScopes() {
      Scopes scopes = Scopes.create();
      customScopes.forEach(registration -> registration.accept(scopes));
      return scopes;
    }
  }
}
