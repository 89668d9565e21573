package dev.ambit.scope;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.Failures;
import dev.ambit.internal.PersistentMap;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One scope: its instances, and who keeps it open.
 *
 * <p>Its monitor guards a few assignments, and is never held while a factory or a cleanup runs. A
 * factory counts as a user, so a scope does not close under it.
 */
final class Scope implements Activation, Instances {
  private enum State {
    LIVE,
    ENDED,
    CLOSING,
    CLOSED
  }

  final Kind kind;
  final Object id;
  private final long began = System.nanoTime();

  /** Each value is an instance or a {@link Making}. */
  private volatile PersistentMap<Object, Object> slots = PersistentMap.empty();

  private volatile State state = State.LIVE;
  private int users;
  private @Nullable Cleanup newest;
  private @Nullable Runnable afterClose;

  Scope(Kind kind, Object id) {
    this.kind = kind;
    this.id = id;
  }

  @Override
  @SuppressWarnings("unchecked") // a key's type is its caller's promise
  public <T> T get(
      Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup) {
    PersistentMap.Leaf<Object, Object> slot = slots.find(key);
    if (slot != null && !(slot.value instanceof Making) && isOpen()) {
      return (T) slot.value;
    }
    return make(key, factory, cleanup, false);
  }

  @SuppressWarnings("unchecked")
  private <T> T make(
      Object key,
      Supplier<? extends T> factory,
      @Nullable Consumer<? super T> cleanup,
      boolean forCleanup) {
    Making mine = new Making(requireNonNull(key, "key"));
    for (Object slot = claim(mine, forCleanup); slot != mine; slot = claim(mine, forCleanup)) {
      if (!(slot instanceof Making other)) {
        return (T) slot;
      }
      Waits.await(other);
    }
    T instance;
    try {
      instance = mine.run(factory);
    } catch (Throwable failure) {
      try {
        settle(mine, null, null);
      } catch (ScopeException closing) {
        failure.addSuppressed(closing);
      }
      throw failure;
    }
    if (!settle(mine, instance, Cleanup.of(key, instance, cleanup))) {
      throw ScopeException.closed(kind, key);
    }
    return instance;
  }

  /** Returns what is in the key's slot, after putting {@code mine} there if it was free. */
  private synchronized Object claim(Making mine, boolean forCleanup) {
    if (!isOpen() && !(forCleanup && state == State.CLOSING)) {
      throw ScopeException.closed(kind, mine.key);
    }
    PersistentMap.Leaf<Object, Object> slot = slots.find(mine.key);
    if (slot != null) {
      return slot.value;
    }
    slots = slots.with(mine.key, mine);
    users++;
    return mine;
  }

  /**
   * Stores a factory's result. Returns false if the scope, and the result, have closed meanwhile.
   */
  private boolean settle(Making mine, @Nullable Object instance, @Nullable Cleanup cleanup) {
    boolean late;
    boolean last;
    synchronized (this) {
      late = state == State.CLOSED;
      if (!late) {
        slots = instance == null ? slots.without(mine.key) : slots.with(mine.key, instance);
        newest = cleanup == null ? newest : cleanup.over(newest);
      }
      last = release(false);
    }
    mine.finish();
    if (last) {
      close(Context.capture());
    } else if (late && cleanup != null) {
      Failures failures = new Failures();
      cleanup.run(this, failures);
      ScopeException.throwIfAny(failures);
    }
    return !late && !last;
  }

  private boolean isOpen() {
    State now = state;
    return now == State.LIVE || now == State.ENDED;
  }

  boolean hasEnded() {
    return state != State.LIVE;
  }

  /** Adds a user who came by id, which an ended scope no longer answers to. */
  synchronized boolean tryEnter() {
    return state == State.LIVE && tryAcquire();
  }

  synchronized boolean tryAcquire() {
    boolean open = isOpen();
    if (open) {
      users++;
    }
    return open;
  }

  /** Removes a user. Returns true if the caller must now {@link #close}. */
  synchronized boolean release(boolean end) {
    users--;
    return end ? markEnded() : startsClosing();
  }

  void end() {
    if (markEnded()) {
      close(Context.capture());
    }
  }

  /** Closes the scope whether or not it has users. */
  void closeNow(Failures failures) {
    synchronized (this) {
      if (!isOpen()) {
        return;
      }
      kind.ended(this, false);
      state = State.CLOSING;
    }
    close(Context.capture(), failures);
  }

  private synchronized boolean markEnded() {
    if (state == State.LIVE) {
      kind.ended(this, users > 0);
      state = State.ENDED;
    }
    return startsClosing();
  }

  private boolean startsClosing() {
    boolean starts = state == State.ENDED && users == 0;
    if (starts) {
      state = State.CLOSING;
    }
    return starts;
  }

  void close(Context context) {
    Failures failures = new Failures();
    close(context, failures);
    ScopeException.throwIfAny(failures);
  }

  /** Runs the cleanups in {@code context}, with the scope usable by them and by nobody else. */
  void close(Context context, Failures failures) {
    Cleanup first = takeCleanups();
    try {
      if (first != null) {
        context.run(() -> runCleanups(first, failures));
      }
    } finally {
      kind.closed(this);
      Runnable actions = takeAfterClose();
      if (actions != null) {
        actions.run();
      }
    }
  }

  private void runCleanups(Cleanup first, Failures failures) {
    Instances whileClosing =
        new Instances() {
          @Override
          public <T> T get(
              Object key, Supplier<? extends T> factory, @Nullable Consumer<? super T> cleanup) {
            return make(key, factory, cleanup, true);
          }
        };
    kind.variable.set(kind.activation(this, whileClosing));
    // One object may stand under several keys.
    Set<Object> closed = Collections.newSetFromMap(new IdentityHashMap<>(4));
    for (Cleanup batch = first; batch != null; batch = takeCleanups()) {
      for (Cleanup cleanup = batch; cleanup != null; cleanup = cleanup.older) {
        if (closed.add(cleanup.instance)) {
          cleanup.run(this, failures);
        }
      }
    }
  }

  /** Takes the cleanups that are due. When there are none, the scope is closed. */
  private synchronized @Nullable Cleanup takeCleanups() {
    Cleanup taken = newest;
    newest = null;
    if (taken == null) {
      state = State.CLOSED;
      slots = PersistentMap.empty();
    }
    return taken;
  }

  void afterClose(Runnable action) {
    synchronized (this) {
      if (state != State.CLOSED) {
        Runnable earlier = afterClose;
        afterClose =
            earlier == null
                ? action
                : () -> {
                  try {
                    earlier.run();
                  } finally {
                    action.run();
                  }
                };
        return;
      }
    }
    action.run();
  }

  private synchronized @Nullable Runnable takeAfterClose() {
    Runnable taken = afterClose;
    afterClose = null;
    return taken;
  }

  synchronized LiveScope describe(long now) {
    return new LiveScope(
        kind.name, id, Duration.ofNanos(Math.max(0, now - began)), users, hasEnded());
  }

  @Override
  public String toString() {
    return kind.name + " scope" + (isOpen() ? "" : " (closed)");
  }
}
