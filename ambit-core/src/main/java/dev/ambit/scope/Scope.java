package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.Failures;
import dev.ambit.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One scope: its instances, and who keeps it open. It takes no lock. The thread whose update moves
 * the {@link ScopeState} to closing is the one that closes it.
 */
final class Scope implements Activation, Instances {
  private static final VarHandle STATE =
      Handles.field(MethodHandles.lookup(), "state", ScopeState.class);

  final ScopeKind kind;

  /** Null for a scope that was opened with a fresh id. */
  final @Nullable Object id;

  /** Its place among its kind's fresh scopes. Set before it is published. */
  int place = -1;

  /**
   * Whether its kind may list it apart. That set's own size is only an estimate while it changes.
   */
  volatile boolean amongOthers;

  /** What a listing shows for a fresh scope. Set before it is published. */
  @Nullable Object label;

  private final long began = System.nanoTime();

  @SuppressWarnings("UnusedVariable") // through STATE
  private ScopeState state;

  Scope(ScopeKind kind, @Nullable Object id, ScopeState first) {
    this.kind = kind;
    this.id = id;
    this.state = first;
  }

  @Override
  @SuppressWarnings("unchecked") // a key's type is its caller's promise
  public <T> T get(
      Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup) {
    ScopeState now = state();
    InstanceSlot slot = now.find(key);
    Object instance = slot == null ? null : slot.instance();
    return instance != null && now.isOpen()
        ? (T) instance
        : findOrMake(key, factory, cleanup, false);
  }

  @SuppressWarnings("unchecked")
  private <T> T findOrMake(
      Object key,
      Supplier<? extends T> factory,
      @Nullable Consumer<? super T> cleanup,
      boolean forCleanup) {
    requireNonNull(key, "key");
    while (true) {
      ScopeState now = state();
      if (!now.isOpen() && !(forCleanup && now.phase() == ScopeState.Phase.CLOSING)) {
        throw ScopeException.closed(kind, key);
      }
      InstanceSlot slot = now.find(key);
      // The maker is read first: once that is gone, the instance is there unless the factory
      // failed.
      if (slot != null && slot.maker() != null) {
        FactoryWaits.await(slot);
        continue;
      }
      Object instance = slot == null ? null : slot.instance();
      if (instance != null) {
        return (T) instance;
      }
      InstanceSlot mine = new InstanceSlot(key);
      if (advance(now, now.claimed(mine))) {
        return make(mine, factory, cleanup);
      }
    }
  }

  private <T> T make(
      InstanceSlot mine, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup) {
    T instance;
    try {
      instance = mine.run(this, factory);
    } catch (Throwable failure) {
      try {
        settle(mine, null, null);
      } catch (ScopeException closing) {
        failure.addSuppressed(closing);
      }
      throw failure;
    }
    if (!settle(mine, instance, Cleanup.of(mine.key, instance, cleanup))) {
      throw ScopeException.closed(kind, mine.key);
    }
    return instance;
  }

  /**
   * Stores a factory's result. Returns false if the scope, and the result, have closed meanwhile.
   */
  private boolean settle(InstanceSlot mine, @Nullable Object instance, @Nullable Cleanup cleanup) {
    // With a cleanup, others see the instance only after that is listed: what they make with it
    // must close first.
    if (cleanup == null) {
      mine.fill(instance);
    }
    ScopeState now;
    ScopeState next;
    do {
      now = state();
      next =
          now.phase() == ScopeState.Phase.CLOSED
              ? now
              : now.settled(mine, instance != null, cleanup);
    } while (!advance(now, next));
    if (cleanup != null) {
      mine.fill(instance);
      VarHandle.fullFence();
    }
    mine.wakeWaiters();
    if (now.isOpen() && !next.isOpen()) {
      close(Context.capture());
    } else if (now.phase() == ScopeState.Phase.CLOSED && cleanup != null) {
      Failures failures = new Failures();
      cleanup.run(this, failures);
      ScopeException.throwIfAny(failures);
    }
    if (isClosed()) {
      mine.empty();
      return false;
    }
    return true;
  }

  Context activateIn(Context context) {
    return context.with(kind.variable, kind.activation(this, this));
  }

  boolean hasEnded() {
    return state().phase() != ScopeState.Phase.LIVE;
  }

  boolean isClosed() {
    return state().phase() == ScopeState.Phase.CLOSED;
  }

  /** Adds a user who came by id, which an ended scope no longer answers to. */
  boolean tryEnter() {
    return tryAcquire(true);
  }

  boolean tryAcquire() {
    return tryAcquire(false);
  }

  private boolean tryAcquire(boolean onlyIfLive) {
    for (ScopeState now = state();
        onlyIfLive ? now.phase() == ScopeState.Phase.LIVE : now.isOpen();
        now = state()) {
      if (advance(now, now.plusUsers(1))) {
        return true;
      }
    }
    return false;
  }

  /** Removes a user. Returns true if the caller must now {@link #close}. */
  boolean release(boolean end) {
    return move(end ? ScopeState.Phase.ENDED : null, -1);
  }

  /** Removes a user, unless that may close the scope. */
  boolean releaseIfItStaysOpen() {
    for (ScopeState now = state();
        now.phase() == ScopeState.Phase.LIVE || (now.isOpen() && now.users() > 1);
        now = state()) {
      if (advance(now, now.plusUsers(-1))) {
        return true;
      }
    }
    return false;
  }

  void end() {
    if (move(ScopeState.Phase.ENDED, 0)) {
      close(Context.capture());
    }
  }

  boolean hasCleanup() {
    return state().hasCleanup();
  }

  /** Closes the scope for its only user, if that runs no cleanup. */
  boolean closeIfNoCleanup() {
    ScopeState now = state();
    if (now.phase() != ScopeState.Phase.LIVE
        || now.hasCleanup()
        || !advance(now, ScopeState.CLOSED)) {
      return false;
    }
    kind.ended(this, false);
    closed(now);
    return true;
  }

  /** Closes the scope whether or not it has users. */
  void closeNow(Failures failures) {
    if (move(ScopeState.Phase.CLOSING, 0)) {
      close(Context.capture(), failures);
    }
  }

  /**
   * Returns true if the caller must now {@link #close}. With nothing to clean up, this closes it.
   */
  private boolean move(ScopeState.@Nullable Phase to, int users) {
    for (ScopeState now = state(); now.isOpen(); now = state()) {
      ScopeState next = now.moved(to == null ? now.phase() : to, users);
      boolean done = !next.isOpen() && next.cleanups() == null;
      if (advance(now, done ? ScopeState.CLOSED : next)) {
        if (now.phase() == ScopeState.Phase.LIVE && to != null) {
          kind.ended(this, next.isOpen());
        }
        if (done) {
          closed(now);
        }
        return !done && !next.isOpen();
      }
    }
    return false;
  }

  void close(Context context) {
    Failures failures = new Failures();
    close(context, failures);
    ScopeException.throwIfAny(failures);
  }

  /** Runs the cleanups in {@code context}, with the scope usable by them and by nobody else. */
  void close(Context context, Failures failures) {
    context.run(
        () -> {
          kind.variable.set(
              kind.whileClosing(
                  this,
                  new Instances() {
                    @Override
                    public <T> T get(
                        Object key,
                        Supplier<? extends T> factory,
                        @Nullable Consumer<? super T> cleanup) {
                      return findOrMake(key, factory, cleanup, true);
                    }
                  }));
          Cleanup.Seen ran = new Cleanup.Seen();
          for (Cleanup batch = takeCleanups(); batch != null; batch = takeCleanups()) {
            batch.runAll(this, ran, failures);
          }
        });
  }

  /** Takes the cleanups that are due. When there are none, the scope is closed. */
  private @Nullable Cleanup takeCleanups() {
    ScopeState now;
    do {
      now = state();
    } while (!advance(now, now.cleanups() == null ? ScopeState.CLOSED : now.withoutCleanups()));
    if (now.cleanups() == null) {
      closed(now);
    }
    return now.cleanups();
  }

  private void closed(ScopeState last) {
    last.emptySlots();
    kind.closed(this);
    if (last.afterClose() != null) {
      last.afterClose().run();
    }
  }

  void afterClose(Runnable action) {
    for (ScopeState now = state(); now.phase() != ScopeState.Phase.CLOSED; now = state()) {
      if (advance(now, now.thenRunning(action))) {
        return;
      }
    }
    action.run();
  }

  LiveScope describe(long now) {
    return new LiveScope(
        kind.name,
        id == null ? new ScopeKind.FreshId(this) : id,
        Duration.ofNanos(Math.max(0, now - began)),
        state().users(),
        hasEnded());
  }

  private ScopeState state() {
    return (ScopeState) STATE.getVolatile(this);
  }

  private boolean advance(ScopeState from, ScopeState to) {
    return STATE.compareAndSet(this, from, to);
  }

  @Override
  public String toString() {
    return kind.name + " scope" + (state().isOpen() ? "" : " (closed)");
  }
}
