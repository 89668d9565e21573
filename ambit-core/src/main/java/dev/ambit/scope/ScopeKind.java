package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.internal.Failures;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All the scopes of one name, and the variable that says which is active. */
final class ScopeKind {
  private static final int PLACES = 256;

  final String name;
  final ContextVar<@Nullable Activation> variable;

  private final @Nullable Supplier<? extends @Nullable Object> source;
  private final ConcurrentMap<Object, Scope> byId = new ConcurrentHashMap<>();

  /** Scopes with fresh ids need no look-up, so most are listed by one write to a random place. */
  private final AtomicReferenceArray<@Nullable Scope> fresh =
      new AtomicReferenceArray<@Nullable Scope>(PLACES);

  /**
   * Those that are ended but in use, whose ids are free again, and fresh ones that found no place.
   */
  private final Set<Scope> others = ConcurrentHashMap.newKeySet();

  private volatile boolean shutDown;

  ScopeKind(String name, @Nullable Supplier<? extends @Nullable Object> source) {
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
      byId.remove(id, scope);
    }
  }

  /** Begins a scope with a fresh id and one user. */
  Scope open(@Nullable Object label) {
    Scope scope = new Scope(this, null, ScopeState.ENTERED);
    scope.label = label;
    scope.place = ThreadLocalRandom.current().nextInt(PLACES);
    if (!fresh.compareAndSet(scope.place, null, scope)) {
      scope.place = -1;
      listAmongOthers(scope);
    }
    return unlessShutDown(scope);
  }

  /** What {@link Scopes#live()} gives as a fresh scope's id. */
  record FreshId(Scope scope) {
    @Override
    public String toString() {
      return scope.label == null
          ? "#" + Integer.toHexString(scope.hashCode())
          : scope.label.toString();
    }
  }

  @Nullable Scope find(Object id) {
    return id instanceof FreshId listed && listed.scope.kind == this
        ? listed.scope
        : byId.get(requireNonNull(id, "id"));
  }

  /** Returns where the calling thread's components of this kind come from. */
  Instances active(Object key) {
    Activation active = variable.get();
    if (active instanceof Scope scope) {
      return scope;
    }
    if (active instanceof Activation.Lazy lazy) {
      return ((ScopeLease) lazy.scope().begin()).scope;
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
      return lazy.scope().find() instanceof ScopeLease lease ? lease.scope : null;
    }
    Object id = sourceId();
    if (active instanceof Activation.Pinned pinned && pinned.appliesTo(id)) {
      return pinned.scope();
    }
    return id == null ? null : byId.get(id);
  }

  @Nullable Object activeId() {
    Scope scope = existing();
    if (scope == null) {
      return sourceId();
    }
    return scope.isClosed() ? null : scope.id == null ? new FreshId(scope) : scope.id;
  }

  Activation activation(Scope scope, Instances instances) {
    return source == null && instances == scope
        ? scope
        : new Activation.Pinned(scope, instances, sourceId());
  }

  /** A source that fails where a scope happens to close must not keep it from closing. */
  Activation whileClosing(Scope scope, Instances instances) {
    try {
      return activation(scope, instances);
    } catch (RuntimeException noId) {
      return new Activation.Pinned(scope, instances, null);
    }
  }

  void ended(Scope scope, boolean inUse) {
    if (scope.id == null) {
      return;
    }
    if (inUse) {
      listAmongOthers(scope);
      if (scope.isClosed()) {
        others.remove(scope); // its last user was quicker
      }
    }
    byId.remove(scope.id, scope);
  }

  private void listAmongOthers(Scope scope) {
    scope.amongOthers = true;
    others.add(scope);
  }

  void closed(Scope scope) {
    if (scope.place >= 0) {
      fresh.setRelease(scope.place, null);
    } else if (scope.amongOthers) {
      others.remove(scope);
    }
  }

  Stream<Scope> live() {
    return Stream.of(byId.values().stream(), others.stream(), placed())
        .flatMap(scopes -> scopes)
        .distinct();
  }

  private Stream<Scope> placed() {
    return IntStream.range(0, PLACES).boxed().flatMap(place -> Stream.ofNullable(fresh.get(place)));
  }

  int count() {
    return byId.size() + others.size() + (int) placed().count();
  }

  void shutDown(Failures failures) {
    shutDown = true;
    live().toList().forEach(scope -> scope.closeNow(failures));
  }

  private Scope begin(Object id) {
    Scope scope = byId.get(id);
    if (scope == null) {
      Scope made = new Scope(this, id, ScopeState.UNUSED);
      scope = Objects.requireNonNullElse(byId.putIfAbsent(id, made), made);
    }
    return unlessShutDown(scope);
  }

  private Scope unlessShutDown(Scope scope) {
    // After the scope is listed, so that either this thread or the one shutting down sees the
    // other.
    if (shutDown) {
      if (scope.id == null) {
        scope.release(true);
      } else {
        scope.end();
      }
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
    } catch (NoSuchElementException | ScopeException none) {
      return null;
    }
  }
}
