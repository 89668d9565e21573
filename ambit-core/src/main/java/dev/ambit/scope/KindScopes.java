package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.scope.internal.LazyScope;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A kind, as Ambit's other modules see it. */
final class KindScopes extends NamedScopes {
  private final ScopeKind kind;

  KindScopes(ScopeKind kind) {
    this.kind = kind;
  }

  @Override
  public @Nullable Object activeIn(Context context) {
    return context.asMap().get(kind.variable);
  }

  @Override
  public Lease enter(Object id) {
    return new ScopeLease(kind.acquire(id));
  }

  @Override
  public @Nullable Lease tryOpen(Object label) {
    try {
      return new ScopeLease(kind.open(label));
    } catch (ScopeException shutDown) {
      return null;
    }
  }

  @Override
  public Context activateIn(Context context, LazyScope scope) {
    return context.with(kind.variable, new Activation.Lazy(scope));
  }

  @Override
  public <T> T get(
      Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup) {
    return kind.active(key).get(key, factory, cleanup);
  }
}
