package dev.ambit.registry;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.internal.PersistentMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Treats a variable as a stack, with or without a {@link Registry}. Pushes and pops are writes to
 * the context, so they last until the enclosing frame ends.
 */
public final class Stacks {
  static final ContextVar<PersistentMap<ContextVar<?>, Item<?>>> ALL =
      ContextVar.withDefault("ambit.stacks", PersistentMap.empty());

  /** Who put an item on a stack, when it is not a registry level. */
  private enum Owner {
    PUSH,
    PLAIN_BINDING
  }

  /** Not a record, whose text would show the value. */
  static final class Item<T extends @Nullable Object> {
    final T value;
    final Object owner;
    final @Nullable Item<T> below;

    Item(T value, Object owner, @Nullable Item<T> below) {
      this.value = value;
      this.owner = owner;
      this.below = below;
    }
  }

  private Stacks() {}

  /** Binds {@code variable} to {@code value}, over what it is bound to now. */
  public static <T extends @Nullable Object> void push(ContextVar<T> variable, T value) {
    setTop(variable, new Item<T>(value, Owner.PUSH, top(variable)));
  }

  /**
   * Uncovers what lay below the top object, and returns that object.
   *
   * @throws IllegalStateException if the top object was neither pushed nor registered
   */
  public static <T extends @Nullable Object> T pop(ContextVar<T> variable) {
    Item<T> top = poppable(variable);
    setTop(variable, top.below);
    return top.value;
  }

  /**
   * Pops {@code expected}, which is compared by identity.
   *
   * @throws IllegalStateException if it is not on top; nothing changes
   */
  public static <T extends @Nullable Object> void pop(ContextVar<T> variable, T expected) {
    if (poppable(variable).value != expected) {
      throw new IllegalStateException(
          "The top of '%s' is not the object that pop expected, so nothing was popped. Pop what was pushed after it first."
              .formatted(variable.name()));
    }
    pop(variable);
  }

  /** Lists the stack from the bottom to the top. The top is the variable's current binding. */
  public static <T extends @Nullable Object> List<T> list(ContextVar<T> variable) {
    List<T> values = new ArrayList<>();
    for (Item<T> item = top(variable); item != null; item = item.below) {
      values.add(item.value);
    }
    Collections.reverse(values);
    return Collections.unmodifiableList(values);
  }

  /** Puts {@code value} on top, and takes out and returns what {@code level} registered before. */
  static <T extends @Nullable Object> @Nullable T register(
      ContextVar<T> variable, T value, Object level) {
    Item<T> stack = top(variable);
    Deque<Item<T>> above = new ArrayDeque<>();
    Item<T> earlier = stack;
    while (earlier != null && earlier.owner != level) {
      above.push(earlier);
      earlier = earlier.below;
    }
    if (earlier != null) {
      stack = earlier.below;
      for (Item<T> item : above) {
        stack = new Item<T>(item.value, item.owner, stack);
      }
    }
    setTop(variable, new Item<T>(value, level, stack));
    return earlier == null ? null : earlier.value;
  }

  private static <T extends @Nullable Object> Item<T> poppable(ContextVar<T> variable) {
    Item<T> top = top(variable);
    if (top == null || top.owner == Owner.PLAIN_BINDING) {
      throw new IllegalStateException(
          "'%s' cannot be popped: %s. Match each pop with a push."
              .formatted(
                  variable.name(),
                  top == null
                      ? "it is not bound"
                      : "its value was bound by runWith, bind or set, and ends with its frame"));
    }
    return top;
  }

  /** The variable has the last word: a value bound behind this class's back counts as the top. */
  @SuppressWarnings("unchecked") // a variable's stack holds its own type
  private static <T extends @Nullable Object> @Nullable Item<T> top(ContextVar<T> variable) {
    if (!variable.isBound()) {
      return null;
    }
    PersistentMap.Leaf<ContextVar<?>, Item<?>> found = ALL.get().find(variable);
    Item<T> top = found == null ? null : (Item<T>) found.value;
    return top != null && top.value == variable.get()
        ? top
        : new Item<T>(variable.get(), Owner.PLAIN_BINDING, top);
  }

  private static <T extends @Nullable Object> void setTop(
      ContextVar<T> variable, @Nullable Item<T> top) {
    if (top == null) {
      variable.remove();
    } else {
      variable.set(top.value);
    }
    boolean plain = top == null || (top.owner == Owner.PLAIN_BINDING && top.below == null);
    PersistentMap<ContextVar<?>, Item<?>> all =
        plain ? ALL.get().without(variable) : ALL.get().with(variable, requireNonNull(top));
    if (all.size() == 0) {
      ALL.remove();
    } else {
      ALL.set(all);
    }
  }
}
