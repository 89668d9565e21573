package dev.ambit.scope;

import org.jspecify.annotations.Nullable;

/**
 * A scope that costs something to begin, as an HTTP session does. It is for those who write a
 * request boundary. The holds that it returns are each on one scope, and stay its own to close.
 *
 * @see Scopes#activateIn
 */
public interface LazyScope {
  /** Called when a hold is taken. Returns null if the scope has not begun. */
  @Nullable Hold find();

  /** Called each time a component is asked for. Begins the scope if need be. */
  Hold begin();
}
