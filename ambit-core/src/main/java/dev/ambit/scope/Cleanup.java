package dev.ambit.scope;

import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.Failures;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How one instance is closed: a link in its scope's list, which runs from newest to oldest. */
final class Cleanup {
  private final Object instance;
  private final Object key;
  private final AutoCloseable action;
  private @Nullable Cleanup older;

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

  /**
   * Runs this cleanup and the older ones. An object under several keys is closed once, in the place
   * where it was first made.
   */
  void runAll(Scope scope, Seen seen, Failures failures) {
    Deque<Cleanup> oldestFirst = new ArrayDeque<>(4);
    for (Cleanup cleanup = this; cleanup != null; cleanup = cleanup.older) {
      oldestFirst.push(cleanup);
    }
    oldestFirst.removeIf(cleanup -> !seen.add(cleanup.instance));
    oldestFirst.descendingIterator().forEachRemaining(cleanup -> cleanup.run(scope, failures));
  }

  /** A set by identity that scans while it is small, since an object's first hash code is slow. */
  static final class Seen {
    private final @Nullable Object[] few = new Object[8];
    private @Nullable Set<Object> rest;

    boolean add(Object instance) {
      for (int i = 0; i < few.length; i++) {
        if (few[i] == null || few[i] == instance) {
          boolean first = few[i] == null;
          few[i] = instance;
          return first;
        }
      }
      rest = rest == null ? Collections.newSetFromMap(new IdentityHashMap<>()) : rest;
      return rest.add(instance);
    }
  }

  void run(Scope scope, Failures failures) {
    EngineObserver observer = EngineObserver.current;
    long began = observer == null ? 0 : System.nanoTime();
    Throwable thrown = null;
    try {
      action.close();
    } catch (Throwable failure) {
      thrown = failure;
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      failures.add(ScopeException.nameOf(key) + " in the " + scope.kind.name + " scope", failure);
    }
    if (observer != null) {
      observer.componentClosed(
          scope.kind.name, ScopeException.nameOf(key), System.nanoTime() - began, thrown);
    }
  }
}
