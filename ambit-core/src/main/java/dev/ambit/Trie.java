package dev.ambit;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A persistent trie of bindings, indexed by the digits of a variable's id, lowest first.
 *
 * <p>A node is a bare array whose slots hold null, a {@link Binding} or another node. A binding
 * sits as near the root as it can, so depth depends on what is bound and not on how many variables
 * exist. Nothing is reserved for a variable, so nothing needs freeing when one is collected.
 */
final class Trie {
  // Narrow nodes: rebinding copies one for each level, and that costs more than a deeper read.
  private static final int BITS = 3;
  private static final int WIDTH = 1 << BITS;

  /** The only empty trie. */
  static final @Nullable Object[] EMPTY = new Object[WIDTH];

  private Trie() {}

  static @Nullable Binding find(@Nullable Object[] root, ContextVar<?> variable) {
    long digits = variable.id;
    Object slot = root[index(digits)];
    while (slot != null) {
      if (slot instanceof Binding binding) {
        return binding.variable() == variable ? binding : null;
      }
      digits >>>= BITS;
      slot = ((Object[]) slot)[index(digits)];
    }
    return null;
  }

  static @Nullable Object[] put(@Nullable Object[] root, Binding binding) {
    return put(root, binding, 0);
  }

  private static @Nullable Object[] put(@Nullable Object[] node, Binding binding, int shift) {
    int index = index(binding.variable().id >>> shift);
    Object slot = node[index];
    if (slot == null || (slot instanceof Binding same && same.variable() == binding.variable())) {
      return replace(node, index, binding);
    }
    @Nullable Object[] child =
        slot instanceof Binding other ? put(EMPTY, other, shift + BITS) : (Object[]) slot;
    return replace(node, index, put(child, binding, shift + BITS));
  }

  /** The variable must be in the trie. */
  static @Nullable Object[] remove(@Nullable Object[] root, ContextVar<?> variable) {
    return remove(root, variable.id);
  }

  private static @Nullable Object[] remove(@Nullable Object[] node, long digits) {
    int index = index(digits);
    Object rest =
        node[index] instanceof Object[] child ? lift(remove(child, digits >>> BITS)) : null;
    @Nullable Object[] copy = replace(node, index, rest);
    return Arrays.equals(copy, EMPTY) ? EMPTY : copy;
  }

  /** Replaces a node that holds one binding and nothing else by that binding. */
  private static Object lift(@Nullable Object[] node) {
    Object only = null;
    for (Object slot : node) {
      if (slot != null) {
        if (only != null) {
          return node;
        }
        only = slot;
      }
    }
    return only instanceof Binding ? only : node;
  }

  static void forEach(@Nullable Object[] node, Consumer<Binding> action) {
    for (Object slot : node) {
      if (slot instanceof Binding binding) {
        action.accept(binding);
      } else if (slot != null) {
        forEach((Object[]) slot, action);
      }
    }
  }

  private static @Nullable Object[] replace(
      @Nullable Object[] node, int index, @Nullable Object slot) {
    @Nullable Object[] copy = new Object[WIDTH];
    System.arraycopy(node, 0, copy, 0, WIDTH);
    copy[index] = slot;
    return copy;
  }

  private static int index(long digits) {
    return (int) digits & (WIDTH - 1);
  }
}
