package dev.ambit.inject;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The scope names that a container knows, and which are promised to outlive which. */
final class Lifetimes {
  private final SortedSet<String> names =
      new TreeSet<>(
          Set.of(
              Recipe.SINGLETON,
              Recipe.PROTOTYPE,
              "request",
              "session",
              "transaction",
              "websocket"));
  private final Map<String, Set<String>> shorter = new TreeMap<>();

  Lifetimes() {
    order("session", "request");
    order("request", "transaction");
  }

  void add(String name) {
    names.add(name);
  }

  SortedSet<String> names() {
    return names;
  }

  void order(String longer, String than) {
    for (String name : List.of(longer, than)) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "There is no scope named '%s'. Use one of %s, or add it with scope(...) first."
                .formatted(name, names));
      }
    }
    if (covers(than, longer)) {
      throw new IllegalArgumentException(
          "The %s scope cannot outlive the %s scope, which lasts at least as long."
              .formatted(longer, than));
    }
    shorter.computeIfAbsent(longer, name -> new TreeSet<>()).add(than);
  }

  /** Tells whether a component of scope {@code inner} may keep one of scope {@code outer}. */
  boolean covers(String outer, String inner) {
    return outer.equals(inner)
        || outer.equals(Recipe.SINGLETON)
        || shorter.getOrDefault(outer, Set.of()).stream()
            .anyMatch(between -> covers(between, inner));
  }
}
