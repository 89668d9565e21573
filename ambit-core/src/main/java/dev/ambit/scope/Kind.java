package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.internal.Failures;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the scopes of one name, and the variable that says which is active. */
final class Kind {
  final String name;
  final ContextVar<@Nullable Activation> variable;

  private final @Nullable Supplier<? extends @Nullable Object> source;
  private final ConcurrentMap<Object, Scope> byId = new ConcurrentHashMap<>();

  /** Ended but in use. Their ids are free again, and they must still show in a search for leaks. */
  private final Set<Scope> lingering = ConcurrentHashMap.newKeySet();

  private volatile boolean shutDown;

  Kind(String name, @Nullable Supplier<? extends @Nullable Object> source) {
    this.name = name;
    this.source = source;
    this.variable = ContextVar.<@Nullable Activation>withDefault("ambit.scope." + name, null);
  }

  boolean hasSource() {
    return source != null;
  }

  /** Returns the scope for {@code id} with one more user. */
  Scope acquire(Object id) {
    while (true) {
      Scope scope = begin(requireNonNull(id, "id"));
      if (scope.tryEnter()) {
        return scope;
      }
    }
  }

  @Nullable Scope find(Object id) {
    return byId.get(requireNonNull(id, "id"));
  }

  /** Returns where the calling thread's components of this kind come from. */
  Instances active(Object key) {
    Activation active = variable.get();
    if (active instanceof Scope scope) {
      return scope;
    }
    if (active instanceof Activation.Lazy lazy) {
      return lazy.scope().begin().only();
    }
    Object id = sourceId();
    if (active instanceof Activation.Pinned pinned && pinned.appliesTo(id)) {
      return pinned.instances();
    }
    if (id == null) {
      throw ScopeException.notActive(this, key);
    }
    return begin(id);
  }

  /** Returns the active scope, if it has begun. */
  @Nullable Scope existing() {
    Activation active = variable.get();
    if (active instanceof Scope scope) {
      return scope;
    }
    if (active instanceof Activation.Lazy lazy) {
      Hold hold = lazy.scope().find();
      return hold == null ? null : hold.only();
    }
    Object id = sourceId();
    if (active instanceof Activation.Pinned pinned && pinned.appliesTo(id)) {
      return pinned.scope();
    }
    return id == null ? null : byId.get(id);
  }

  Activation activation(Scope scope, Instances instances) {
    return source == null && instances == scope
        ? scope
        : new Activation.Pinned(scope, instances, sourceId());
  }

  void ended(Scope scope, boolean inUse) {
    if (inUse) {
      lingering.add(scope);
    }
    byId.remove(scope.id, scope);
  }

  void closed(Scope scope) {
    if (!lingering.isEmpty()) {
      lingering.remove(scope);
    }
  }

  Stream<Scope> live() {
    return Stream.concat(byId.values().stream(), lingering.stream()).distinct();
  }

  int count() {
    return byId.size() + lingering.size();
  }

  void shutDown(Failures failures) {
    shutDown = true;
    live().toList().forEach(scope -> scope.closeNow(failures));
  }

  private Scope begin(Object id) {
    Scope scope = byId.get(id);
    if (scope == null) {
      Scope fresh = new Scope(this, id);
      scope = Objects.requireNonNullElse(byId.putIfAbsent(id, fresh), fresh);
    }
    // After the insertion, so that either this thread or the one shutting down sees the other.
    if (shutDown) {
      scope.end();
      throw new ScopeException(
          "A "
              + name
              + " scope cannot begin, because these scopes are shut down. Stop taking work before closing them.",
          null);
    }
    return scope;
  }

  private @Nullable Object sourceId() {
    try {
      return source == null ? null : source.get();
    } catch (NoSuchElementException unbound) {
      return null;
    }
  }
}
