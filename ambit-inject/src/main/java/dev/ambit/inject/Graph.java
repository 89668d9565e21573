package dev.ambit.inject;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** A container's recipes, and which one answers a key. */
record Graph(List<Recipe> recipes) {
  Graph {
    recipes = List.copyOf(recipes);
  }

  /** Returns the recipes for exactly that key, or else those for a subtype. One is the answer. */
  List<Recipe> candidates(Key key) {
    List<Recipe> exact = recipes.stream().filter(recipe -> recipe.key().equals(key)).toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    return recipes.stream()
        .filter(
            recipe ->
                Objects.equals(recipe.key().qualifier(), key.qualifier())
                    && GenericTypes.isA(recipe.key().type(), key.type()))
        .toList();
  }

  List<Wire> wiresOf(Recipe asker) {
    return asker.needs().stream().map(need -> wire(need, asker)).toList();
  }

  /** A component that is itself a list or an optional of that type comes first. */
  private Wire wire(Dependency need, Recipe asker) {
    Key key = need.key();
    List<Recipe> whole = candidates(key);
    if (!whole.isEmpty()
        || !(key.type() instanceof ParameterizedType generic)
        || (key.rawType() != List.class && key.rawType() != Optional.class)) {
      return new Wire(need, Wire.Shape.ONE, need, whole);
    }
    Type argument = generic.getActualTypeArguments()[0];
    Dependency element =
        Dependency.of(
            new Key(
                argument instanceof WildcardType bounded ? bounded.getUpperBounds()[0] : argument,
                key.qualifier()));
    return key.rawType() == Optional.class
        ? new Wire(need, Wire.Shape.OPTIONAL, element, candidates(element.key()))
        : new Wire(
            need,
            Wire.Shape.LIST,
            element,
            recipes.stream()
                .filter(
                    recipe ->
                        !recipe.equals(asker)
                            && (key.qualifier() == null
                                || key.qualifier().equals(recipe.key().qualifier()))
                            && GenericTypes.isA(recipe.key().type(), element.key().type()))
                .toList());
  }

  Optional<Recipe> find(Key key) {
    List<Recipe> candidates = candidates(key);
    return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
  }

  Recipe require(Key key) {
    return find(key).orElseThrow(() -> new WiringException(fault(key) + "\n" + remedy(key)));
  }

  String fault(Key key) {
    List<Recipe> candidates = candidates(key);
    return candidates.isEmpty()
        ? "Nothing provides " + key + "."
        : key
            + " has more than one source: "
            + candidates.stream().map(Recipe::origin).collect(Collectors.joining(", "))
            + ".";
  }

  String remedy(Key key) {
    if (!candidates(key).isEmpty()) {
      return "Keep one, or tell them apart with a qualifier.";
    }
    String near =
        recipes.stream()
            .map(Recipe::key)
            .filter(other -> key.rawType().isAssignableFrom(other.rawType()))
            .map(Key::toString)
            .collect(Collectors.joining(", "));
    return (near.isEmpty() ? "" : "Near matches: " + near + ". ")
        + "Add it with add(...) or bind(...).";
  }
}
