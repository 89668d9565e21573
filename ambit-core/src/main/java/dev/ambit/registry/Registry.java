package dev.ambit.registry;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Binds objects until a level ends, for code that cannot wrap the work that needs them.
 *
 * <pre>{@code
 * try (Frame level = Registry.open()) {
 *   Registry.current().register(USER, authenticate(request));
 *   handle(request);
 * }
 * }</pre>
 *
 * <p>A level is a frame. Inner levels hide outer ones; ending one unbinds all that it registered,
 * and closes nothing. A registration is a write to the context, so one made in a task or an inner
 * frame ends with that. Each servlet request has a registry of its own.
 */
public final class Registry {
  private static final ContextVar<Level> LEVEL = ContextVar.named("ambit.registry");

  private Registry() {}

  /** Compared by identity. */
  private static final class Level {
    final Registry registry;
    final int depth;

    Level(@Nullable Level outer) {
      registry = outer == null ? new Registry() : outer.registry;
      depth = outer == null ? 1 : outer.depth + 1;
    }
  }

  /** Opens a level in the current registry, or in a new one if there is none. */
  public static Frame open() {
    return LEVEL.bind(new Level(LEVEL.isBound() ? LEVEL.get() : null));
  }

  /**
   * Returns {@code context} with the first level of a new registry open, for a request boundary.
   */
  public static Context openIn(Context context) {
    return context.with(LEVEL, new Level(null));
  }

  /**
   * Returns the registry whose level is open here.
   *
   * @throws IllegalStateException if there is none
   */
  public static Registry current() {
    if (!LEVEL.isBound()) {
      throw new IllegalStateException(
          "No registry level is open on thread %s. Open one with try (Frame level = Registry.open()), or carry the context of the work that has one."
              .formatted(Thread.currentThread().getName()));
    }
    return LEVEL.get().registry;
  }

  /** Binds {@code variable} in the top level, in place of what that level had registered for it. */
  public <T extends @Nullable Object> void register(ContextVar<T> variable, T value) {
    replace(variable, value);
  }

  /** Like {@link #register}, and returns what the top level had registered, or null. */
  public <T extends @Nullable Object> @Nullable T replace(ContextVar<T> variable, T value) {
    return Stacks.register(variable, value, top());
  }

  /**
   * Registers each binding of {@code bindings}, such as {@code Context.empty().with(A, a).with(B,
   * b)}.
   */
  @SuppressWarnings({
    "unchecked",
    "NullAway"
  }) // each value is bound to the variable that it came from
  public void registerAll(Context bindings) {
    Level level = top();
    bindings
        .without(LEVEL)
        .without(Stacks.ALL)
        .asMap()
        .forEach((variable, value) -> Stacks.register((ContextVar<Object>) variable, value, level));
  }

  /** Returns how many levels are open here. */
  public int depth() {
    return top().depth;
  }

  private Level top() {
    if (current() != this) {
      throw new IllegalStateException(
          "This registry belongs to another request or job than the one on thread %s. Use Registry.current(), and do not keep a registry."
              .formatted(Thread.currentThread().getName()));
    }
    return LEVEL.get();
  }
}
