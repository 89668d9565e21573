package dev.ambit.inject;

import java.util.List;

/**
 * The components that answer one dependency.
 *
 * @param element what each of them is asked for as
 */
record Wire(Dependency need, Shape shape, Dependency element, List<Recipe> sources) {
  enum Shape {
    ONE,
    OPTIONAL,
    LIST
  }

  /** Tells whether the instances are not made until a provider is asked. */
  boolean deferred() {
    return need.deferred() || element.deferred();
  }

  boolean isAnswered() {
    return shape == Shape.LIST
        || sources.size() == 1
        || (shape == Shape.OPTIONAL && sources.isEmpty());
  }
}
