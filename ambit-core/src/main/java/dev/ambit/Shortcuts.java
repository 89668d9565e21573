package dev.ambit;

import org.jspecify.annotations.Nullable;

/**
 * A flat table of the bindings that have been read from one {@link Trie}, so that the next read
 * does not depend on its depth. No write copies it.
 *
 * <p>Threads share it with no lock. A binding is immutable, and an empty or taken slot only sends
 * the reader to the trie, so whatever a thread sees of the table gives the right answer.
 */
final class Shortcuts {
  private static final int SLOTS = 128;

  private Shortcuts() {}

  static @Nullable Binding[] create() {
    return new Binding[SLOTS];
  }

  static @Nullable Binding find(@Nullable Binding @Nullable [] table, ContextVar<?> variable) {
    Binding binding = table == null ? null : table[slotOf(variable)];
    return binding != null && binding.variable() == variable ? binding : null;
  }

  /** The first to want a slot keeps it, so that a table that threads share comes to rest. */
  static void add(@Nullable Binding[] table, Binding binding) {
    int slot = slotOf(binding.variable());
    if (table[slot] == null) {
      table[slot] = binding;
    }
  }

  private static int slotOf(ContextVar<?> variable) {
    return (int) variable.id & (SLOTS - 1);
  }
}
