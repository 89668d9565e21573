package dev.ambit.inject;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one component is made.
 *
 * @param origin where it comes from, for errors
 */
record Recipe(
    Key key,
    String origin,
    String scope,
    boolean proxied,
    List<Dependency> needs,
    Maker maker,
    LifecycleHooks hooks) {
  static final String SINGLETON = "singleton";
  static final String PROTOTYPE = "prototype";

  /** Makes an instance from one argument for each need. */
  interface Maker {
    @Nullable Object make(Object[] arguments);
  }

  boolean isSingleton() {
    return scope.equals(SINGLETON);
  }

  boolean isPrototype() {
    return scope.equals(PROTOTYPE);
  }
}
