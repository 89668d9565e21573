package dev.ambit.scope;

import dev.ambit.internal.Failures;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How one instance is closed: a link in its scope's list, which runs from newest to oldest. */
final class Cleanup {
  final Object instance;
  @Nullable Cleanup older;

  private final Object key;
  private final AutoCloseable action;

  private Cleanup(Object key, Object instance, AutoCloseable action) {
    this.key = key;
    this.instance = instance;
    this.action = action;
  }

  /** Returns null for an instance that needs no cleanup. */
  static <T> @Nullable Cleanup of(Object key, T instance, @Nullable Consumer<? super T> given) {
    if (given != null) {
      return new Cleanup(key, instance, () -> given.accept(instance));
    }
    return instance instanceof AutoCloseable closeable
        ? new Cleanup(key, instance, closeable)
        : null;
  }

  Cleanup over(@Nullable Cleanup next) {
    older = next;
    return this;
  }

  void run(Scope scope, Failures failures) {
    try {
      action.close();
    } catch (Throwable failure) {
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      failures.add(ScopeException.nameOf(key) + " in the " + scope.kind.name + " scope", failure);
    }
  }
}
