package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.hold.internal.HeldScopes;
import dev.ambit.internal.Failures;
import dev.ambit.scope.internal.NamedScopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An application's scopes. A scope has a name and an id, and keeps one instance for each key.
 *
 * <pre>{@code
 * try (Frame request = scopes.open("request")) {
 *   scopes.get("request", UnitOfWork.class, UnitOfWork::new).add(order);
 * } // the unit of work is closed here
 * }</pre>
 *
 * <p><b>Threads.</b> The active scope is part of the context, so it follows every hop, and all of a
 * request's threads may use it at once. Work that may outlive the scope's end needs a {@linkplain
 * #holding(Executor) holding executor}.
 *
 * <p><b>Ending.</b> A scope lives until it is ended; none is ever evicted. It then closes as soon
 * as nobody is in it or holds it: its instances are closed once, newest first, and may still use
 * the scope meanwhile. Whoever causes that gets a {@link ScopeException} listing all that failed.
 */
public final class Scopes implements AutoCloseable {
  /** The application's scopes, as lifespan state. In a servlet request it is always bound. */
  public static final ContextVar<Scopes> CURRENT = ContextVar.named("ambit.scopes");

  private static final List<String> BUILT_IN =
      List.of("transaction", "request", "websocket", "session");
  private static final Set<String> RESERVED = Set.of("singleton", "prototype");

  /** In the order of closing, so that a scope can use those that usually outlive it. */
  private volatile ScopeKind[] kinds =
      BUILT_IN.stream().map(name -> new ScopeKind(name, null)).toArray(ScopeKind[]::new);

  static {
    NamedScopes.current = CURRENT;
    HeldScopes.taker = () -> CURRENT.isBound() ? CURRENT.get().hold().forTask() : null;
    NamedScopes.finder = (scopes, name) -> new KindScopes(((Scopes) scopes).kind(name));
  }

  private Scopes() {}

  /** Makes scopes that know the names request, session, websocket and transaction. */
  public static Scopes create() {
    return new Scopes();
  }

  /**
   * Adds a custom scope, to be opened or entered like the others.
   *
   * @throws IllegalArgumentException if the name is blank, taken, "singleton" or "prototype"
   */
  public Scopes register(String name) {
    return add(new ScopeKind(name, null));
  }

  /**
   * Adds a custom scope that is active wherever {@code currentId}, such as {@code TENANT::get},
   * gives an id. Null and {@link NoSuchElementException} mean that there is none. Each id's scope
   * begins at its first use, and lives until it is ended.
   */
  public Scopes register(String name, Supplier<? extends @Nullable Object> currentId) {
    return add(new ScopeKind(name, requireNonNull(currentId, "currentId")));
  }

  /** Begins a scope with a fresh id. Closing the frame ends it. */
  public Frame open(String name) {
    return new ScopeFrame(kind(name).open(null), true);
  }

  /** Enters a scope, beginning it if need be. Closing the frame leaves it; its instances stay. */
  public Frame enter(String name, Object id) {
    return new ScopeFrame(kind(name).acquire(id), false);
  }

  /**
   * Ends a scope. From now on its id means a new one. Ending twice, or an unknown id, does nothing.
   */
  public void end(String name, Object id) {
    Scope scope = kind(name).find(id);
    if (scope != null) {
      scope.end();
    }
  }

  /**
   * Returns the active scope's instance for {@code key}, made once by {@code factory} however many
   * threads ask. Only those that ask for the same key wait. If the factory throws, nothing is kept.
   * An {@link AutoCloseable} instance is closed with the scope.
   *
   * @param key any object, compared by {@code equals}; errors show its text
   * @throws ScopeException if no such scope is active, if it is closed, or if factories form a
   *     cycle
   */
  public <T> T get(String name, Object key, Supplier<? extends T> factory) {
    return kind(name).active(key).get(key, factory, null);
  }

  /** Like {@link #get(String, Object, Supplier)}, with {@code cleanup} in place of closing. */
  public <T> T get(
      String name, Object key, Supplier<? extends T> factory, Consumer<? super T> cleanup) {
    return kind(name).active(key).get(key, factory, requireNonNull(cleanup, "cleanup"));
  }

  /**
   * Returns the id of the active scope of a name, which {@link #end} accepts. It begins no scope
   * and no session. One from {@link #open} has an id of Ambit's own.
   *
   * @return nothing if none is active, or it is closed
   */
  public Optional<Object> activeId(String name) {
    return Optional.ofNullable(kind(name).activeId());
  }

  /** Keeps all the active scopes open until the hold is closed. */
  public Hold hold() {
    List<Scope> held = new ArrayList<>(2);
    try {
      for (ScopeKind kind : kinds) {
        Scope scope = kind.existing();
        if (scope != null && scope.tryAcquire()) {
          held.add(scope);
        }
      }
    } catch (Throwable failure) {
      try (Hold partial = new Hold(held)) {
        throw failure;
      }
    }
    return new Hold(held);
  }

  /**
   * Returns an executor that carries the context, and holds the active scopes from each submission
   * until the task ends or is rejected. If {@code executor} drops a task silently, the hold goes
   * when the task is garbage collected.
   */
  public Executor holding(Executor executor) {
    return executor instanceof ExecutorService service
        ? holding(service)
        : new HoldingExecutor(this, requireNonNull(executor, "executor"));
  }

  /** Like {@link #holding(Executor)}. Cancellation and {@code shutdownNow} release holds too. */
  public ExecutorService holding(ExecutorService executor) {
    return new HoldingService(this, requireNonNull(executor, "executor"));
  }

  /** Wraps one task as a holding executor does, for a framework that decorates tasks. */
  public HeldTask holdFor(Runnable task) {
    return new HeldTask(this, task);
  }

  /** Lists the scopes that are not closed, oldest first. An old one with users is likely a leak. */
  public List<LiveScope> live() {
    long now = System.nanoTime();
    return Arrays.stream(kinds)
        .flatMap(ScopeKind::live)
        .map(scope -> scope.describe(now))
        .sorted(Comparator.comparing(LiveScope::age).reversed())
        .toList();
  }

  /** Counts the scopes that are not closed. */
  public int liveCount() {
    return Arrays.stream(kinds).mapToInt(ScopeKind::count).sum();
  }

  /**
   * Shuts down: begins no more scopes, and closes all that remain, even those in use.
   *
   * @throws ScopeException listing all that failed to close
   */
  @Override
  public void close() {
    Failures failures = new Failures();
    // One name at a time, so that a request's cleanup can still begin the tenant's scope.
    for (ScopeKind kind : kinds) {
      kind.shutDown(failures);
    }
    ScopeException.throwIfAny(failures);
  }

  private synchronized Scopes add(ScopeKind kind) {
    if (requireNonNull(kind.name, "name").isBlank()
        || RESERVED.contains(kind.name)
        || names().contains(kind.name)) {
      throw new IllegalArgumentException(
          "'%s' cannot name a custom scope. Choose a name that is not blank, singleton, prototype or one of %s."
              .formatted(kind.name, names()));
    }
    List<ScopeKind> all = new ArrayList<>(List.of(kinds));
    all.add(BUILT_IN.size(), kind);
    kinds = all.toArray(new ScopeKind[0]);
    return this;
  }

  @SuppressWarnings({"ReferenceEquality", "StringEquality"}) // names are nearly always literals
  private ScopeKind kind(String name) {
    ScopeKind[] all = kinds;
    for (ScopeKind kind : all) {
      if (kind.name == name) {
        return kind;
      }
    }
    for (ScopeKind kind : all) {
      if (kind.name.equals(name)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "There is no scope named '%s'. Use one of %s, or register it first."
            .formatted(name, names()));
  }

  private List<String> names() {
    return Arrays.stream(kinds).map(kind -> kind.name).sorted().toList();
  }
}
