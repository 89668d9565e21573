package dev.ambit.scope;

import dev.ambit.internal.Failures;
import dev.ambit.scope.internal.Restoration;
import org.jspecify.annotations.Nullable;

/** A scope is not active or is closed, its factories form a cycle, or its cleanup failed. */
public final class ScopeException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  ScopeException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  static ScopeException notActive(ScopeKind kind, Object key) {
    String remedy =
        kind.hasSource()
            ? "Its source gives no id here. Bind what the source reads, or call scopes.enter(\"%1$s\", id)."
            : "Call scopes.open(\"%1$s\") or scopes.enter(\"%1$s\", id) around this work.";
    return new ScopeException(
        ("%2$s needs the %1$s scope, which is not active on thread %3$s.\n"
                + remedy
                + "\nIf this is a task, submit it through scopes.holding(executor).")
            .formatted(kind.name, nameOf(key), Thread.currentThread().getName()),
        null);
  }

  static ScopeException closed(ScopeKind kind, Object key) {
    if (Restoration.IN_PROGRESS.get()) {
      return new ScopeException(
          "%s needs the %s scope, which is already closed: a restored request has its variables, but its components closed when it ended.\nTo work with new ones, call scopes.open(\"%2$s\") inside restore. To see the old ones, stop at the throw in a debugger."
              .formatted(nameOf(key), kind.name),
          null);
    }
    return new ScopeException(
        "%s needs the %s scope, which is already closed. The work on thread %s has outlived it.\nSubmit that work through scopes.holding(executor), or take scopes.hold(), to keep the scope open."
            .formatted(nameOf(key), kind.name, Thread.currentThread().getName()),
        null);
  }

  static void throwIfAny(Failures failures) {
    failures.throwIfAny("Every component was closed, but some failed:", ScopeException::new);
  }

  static String nameOf(Object key) {
    return key instanceof Class<?> type ? type.getSimpleName() : key.toString();
  }
}
