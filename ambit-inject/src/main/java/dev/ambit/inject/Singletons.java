package dev.ambit.inject;

import dev.ambit.scope.Scopes;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A container's singletons: one scope that is always active, with a scope's guarantees. */
final class Singletons implements AutoCloseable {
  private static final String NAME = "container";

  private final Scopes scopes = Scopes.create().register(NAME, () -> NAME);

  Object get(Object key, Supplier<Object> factory, Consumer<Object> cleanup) {
    return scopes.get(NAME, key, factory, cleanup);
  }

  @Override
  public void close() {
    scopes.close();
  }
}
