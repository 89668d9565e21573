package dev.ambit;

import org.jspecify.annotations.Nullable;

/** A variable and its value: a leaf of a {@link Trie}. */
record Binding(ContextVar<?> variable, @Nullable Object value) {}
