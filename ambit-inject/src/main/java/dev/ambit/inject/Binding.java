package dev.ambit.inject;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes one component in code. It is a singleton unless told otherwise.
 *
 * <pre>{@code
 * builder.bind(Payments.class).named("card").in("request").to(CardPayments.class)
 * }</pre>
 *
 * @param <T> the type that others ask for
 */
public final class Binding<T> {
  private final Class<T> type;
  private final Consumer<String> faults;
  private final Function<Recipe, Container.Builder> finish;
  private @Nullable Object qualifier;
  private @Nullable String scope;
  private boolean proxied;
  private Consumer<? super T> afterMaking = instance -> {};
  private @Nullable Consumer<? super T> cleanup;

  Binding(Class<T> type, Consumer<String> faults, Function<Recipe, Container.Builder> finish) {
    this.type = requireNonNull(type, "type");
    this.faults = faults;
    this.finish = finish;
  }

  /** Qualifies it as {@code @Named(name)}. */
  public Binding<T> named(String name) {
    qualifier = requireNonNull(name, "name");
    return this;
  }

  /** Qualifies it with an annotation that has no elements. */
  public Binding<T> qualifiedBy(Class<? extends Annotation> annotation) {
    qualifier = requireNonNull(annotation, "annotation");
    return this;
  }

  /** Sets its scope, as {@link Component#scope} does. */
  public Binding<T> in(String scopeName) {
    scope = requireNonNull(scopeName, "scopeName");
    return this;
  }

  /** Has others given a proxy, as {@link Component#proxied} does. */
  public Binding<T> proxied() {
    proxied = true;
    return this;
  }

  /** Runs {@code hook} on each new instance, after its {@code @PostConstruct} methods. */
  public Binding<T> onCreate(Consumer<? super T> hook) {
    afterMaking = requireNonNull(hook, "hook");
    return this;
  }

  /** Runs {@code hook} when the scope closes, in place of the instance's own cleanup. */
  public Binding<T> onClose(Consumer<? super T> hook) {
    cleanup = requireNonNull(hook, "hook");
    return this;
  }

  /**
   * Makes it by the constructor of a class, whose {@link Component} annotation gives the defaults.
   */
  public Container.Builder to(Class<? extends T> implementation) {
    Recipe annotated = RecipeReader.recipeOf(implementation, faults);
    scope = scope == null ? annotated.scope() : scope;
    proxied |= annotated.proxied();
    return add(annotated.origin(), annotated.needs(), annotated.maker(), annotated.hooks());
  }

  /** Makes it by a factory. */
  public Container.Builder toFactory(Supplier<? extends T> factory) {
    requireNonNull(factory, "factory");
    return add("a factory", List.of(), arguments -> factory.get(), LifecycleHooks.DECLARED);
  }

  /** Makes it by a factory that needs another component. */
  public <A> Container.Builder toFactory(
      Class<A> needed, Function<? super A, ? extends T> factory) {
    requireNonNull(factory, "factory");
    return add(
        "a factory",
        List.of(Dependency.of(needed)),
        arguments -> factory.apply(needed.cast(arguments[0])),
        LifecycleHooks.DECLARED);
  }

  /** Makes it by a factory that needs two other components. */
  public <A, B> Container.Builder toFactory(
      Class<A> first, Class<B> second, BiFunction<? super A, ? super B, ? extends T> factory) {
    requireNonNull(factory, "factory");
    return add(
        "a factory",
        List.of(Dependency.of(first), Dependency.of(second)),
        arguments -> factory.apply(first.cast(arguments[0]), second.cast(arguments[1])),
        LifecycleHooks.DECLARED);
  }

  /** Uses an object that the container does not own, so its own hooks are not run. */
  public Container.Builder toInstance(T instance) {
    requireNonNull(instance, "instance");
    return add("an instance", List.of(), arguments -> instance, LifecycleHooks.NONE);
  }

  /**
   * Uses a variable's value, which the container does not own. A singleton reads it when the
   * container is built, which suits lifespan state; a scoped component reads it once in each scope.
   */
  public Container.Builder toVariable(ContextVar<? extends T> variable) {
    return add(
        "variable '" + variable.name() + "'",
        List.of(),
        arguments -> variable.get(),
        LifecycleHooks.NONE);
  }

  private Container.Builder add(
      String origin, List<Dependency> needs, Recipe.Maker maker, LifecycleHooks own) {
    Consumer<? super T> created = afterMaking;
    Consumer<? super T> closed = cleanup;

    LifecycleHooks hooks =
        new LifecycleHooks(
            own.created().andThen(instance -> created.accept(type.cast(instance))),
            closed == null ? own.closed() : instance -> closed.accept(type.cast(instance)));
    return finish.apply(
        new Recipe(
            new Key(type, qualifier),
            origin,
            scope == null ? Recipe.SINGLETON : scope,
            proxied,
            needs,
            maker,
            hooks));
  }
}
