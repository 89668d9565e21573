package dev.ambit.inject;

import dev.ambit.proxy.Proxies;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds all that is wrong with a graph, each fault once, with the first chain that reaches it. */
final class WiringChecks {
  private final Graph graph;
  private final Lifetimes lifetimes;
  private final Set<Recipe> visited = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Key> unanswered = new HashSet<>();
  private final Set<String> faults = new LinkedHashSet<>();

  WiringChecks(Graph graph, Lifetimes lifetimes) {
    this.graph = graph;
    this.lifetimes = lifetimes;
  }

  Collection<String> faults() {
    // Those that nobody needs go first, so that chains begin where the user would begin.
    Set<Key> needed =
        graph.recipes().stream()
            .flatMap(recipe -> graph.wiresOf(recipe).stream())
            .flatMap(wire -> wire.sources().stream())
            .map(Recipe::key)
            .collect(Collectors.toSet());
    graph.recipes().stream()
        .sorted(Comparator.comparing(recipe -> needed.contains(recipe.key())))
        .forEachOrdered(recipe -> visit(List.of(recipe)));
    findCycles();
    return faults;
  }

  private void visit(List<Recipe> chain) {
    Recipe recipe = chain.get(chain.size() - 1);
    if (!visited.add(recipe)) {
      return;
    }
    checkDeclaration(recipe, chain);
    for (Wire wire : graph.wiresOf(recipe)) {
      Dependency need = wire.element();
      if (wire.isAnswered()) {
        wire.sources().forEach(source -> visit(extended(chain, source)));
      } else if (unanswered.add(need.key())) {
        report(
            graph.fault(need.key()), text(chain) + " -> " + need.key(), graph.remedy(need.key()));
      }
    }
    if (!recipe.isPrototype()) {
      checkCaptures(recipe, chain, Collections.newSetFromMap(new IdentityHashMap<>()));
    }
  }

  private void checkDeclaration(Recipe recipe, List<Recipe> chain) {
    if (graph.candidates(recipe.key()).size() > 1 && unanswered.add(recipe.key())) {
      report(graph.fault(recipe.key()), text(chain), graph.remedy(recipe.key()));
    }
    if (!lifetimes.names().contains(recipe.scope())) {
      report(
          "%s is in the unknown scope '%s'.".formatted(recipe.key(), recipe.scope()),
          text(chain),
          "Use one of " + lifetimes.names() + ", or add it with scope(...).");
    }
    if (recipe.proxied() && recipe.isPrototype()) {
      report(
          recipe.key() + " is a proxied prototype, which would be made anew for every call.",
          text(chain),
          "Give it a scope, or inject a Provider.");
    }
    for (Wire wire : graph.wiresOf(recipe)) {
      Dependency need = wire.element();
      if (!need.deferred()
          && wire.isAnswered()
          && wire.sources().stream().anyMatch(Recipe::proxied)) {
        try {
          Proxies.supplied(
              need.key().rawType(),
              () -> {
                throw new AssertionError("only made, never called");
              });
        } catch (IllegalArgumentException refused) {
          report(
              need.key() + " is to be given as a proxy.",
              text(chain) + " -> " + need.key(),
              String.valueOf(refused.getMessage()));
        }
      }
    }
  }

  /** A prototype lives as long as whoever it is given to, so the search goes through it. */
  private void checkCaptures(Recipe keeper, List<Recipe> chain, Set<Recipe> seen) {
    for (Recipe kept : direct(chain.get(chain.size() - 1))) {
      if (kept.isPrototype()) {
        if (seen.add(kept)) {
          checkCaptures(keeper, extended(chain, kept), seen);
        }
      } else if (lifetimes.names().containsAll(List.of(kept.scope(), keeper.scope()))
          && !lifetimes.covers(kept.scope(), keeper.scope())) {
        String promise =
            lifetimes.covers(keeper.scope(), kept.scope())
                ? ""
                : " If the %1$s scope always outlives the %2$s scope, say so with outlives(\"%1$s\", \"%2$s\")."
                    .formatted(kept.scope(), keeper.scope());
        report(
            "%s (%s) would keep %s (%s) after that scope has ended."
                .formatted(keeper.key(), keeper.scope(), kept.key(), kept.scope()),
            text(extended(chain, kept)),
            "Inject a Provider<%1$s>, or make %1$s proxied.%2$s"
                .formatted(Key.nameOf(kept.key().type()), promise));
      }
    }
  }

  private void findCycles() {
    visited.clear();
    graph.recipes().forEach(recipe -> findCycles(List.of(recipe)));
  }

  private void findCycles(List<Recipe> chain) {
    Recipe recipe = chain.get(chain.size() - 1);
    if (visited.add(recipe)) {
      direct(recipe).forEach(next -> findCycles(extended(chain, next)));
    } else if (chain.indexOf(recipe) < chain.size() - 1) {
      report(
          recipe.key() + " needs itself.",
          text(chain),
          "Inject one of the cycle's components as a Provider.");
    }
  }

  /** Returns the components whose instances a recipe is given when it is made. */
  private List<Recipe> direct(Recipe recipe) {
    return graph.wiresOf(recipe).stream()
        .filter(wire -> !wire.deferred() && wire.isAnswered())
        .flatMap(wire -> wire.sources().stream())
        .filter(source -> !source.proxied())
        .toList();
  }

  private void report(String fault, String chain, String remedy) {
    faults.add(fault + "\nAsked for by: " + chain + "\n" + remedy);
  }

  private static List<Recipe> extended(List<Recipe> chain, Recipe next) {
    return Stream.concat(chain.stream(), Stream.of(next)).toList();
  }

  private static String text(List<Recipe> chain) {
    return chain.stream()
        .map(recipe -> recipe.key().toString())
        .collect(Collectors.joining(" -> "));
  }
}
