package dev.ambit.scope.internal;

import org.jspecify.annotations.Nullable;

/**
 * A scope that costs something to begin, as an HTTP session does. The leases that it returns stay
 * its own to close.
 */
public interface LazyScope {
  /** Called when a hold is taken. Returns null if the scope has not begun. */
  @Nullable Lease find();

  /** Called each time a component is asked for. Begins the scope if need be. */
  Lease begin();
}
