package dev.ambit;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.EngineAccess;
import dev.ambit.internal.EngineObserver;
import java.lang.ref.WeakReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A thread's state, and the bottom link of its chain.
 *
 * <p>A thread refers to its cell weakly, through JDK types, so an idle thread pins no class loader.
 * A callback frame keeps the cell alive from the Java stack. State that outlasts a call (an open
 * frame, or a bare {@code set}) pins the cell to the thread until that state is gone.
 */
final class Cell extends Level {
  final Thread owner = Thread.currentThread();
  final WeakReference<Cell> handle = new WeakReference<>(this);

  Head head = new Head(this);

  private int pushes;

  /**
   * Holds the top of the chain. Under G1, a store into an old object takes a memory fence, which
   * would be half of a frame's cost. A cell grows old, so this is kept apart, and replaced now and
   * then to keep it young.
   */
  static final class Head {
    Level top;

    Head(Level top) {
      this.top = top;
    }
  }

  /** The thread's anchor, while it holds this cell strongly. */
  private @Nullable Object @Nullable [] pinnedTo;

  Cell() {
    super(Context.EMPTY);
  }

  /** Runs a callback frame. */
  @SuppressWarnings("ReferenceEquality")
  <F, R extends @Nullable Object, X extends Throwable> R within(
      Context inner, F body, BodyInvoker<F, R, X> caller) throws X {
    Level level = head.top;
    Context outer = level.context;
    int depth = level.callbacks;
    Throwable failure = null;
    if (inner != outer) { // storing a reference costs a write barrier
      level.context = inner;
    }
    level.callbacks = depth + 1;
    try {
      return caller.call(body);
    } catch (Throwable t) {
      failure = t;
      failing(t);
      throw t;
    } finally {
      // Plain stores come first: after a StackOverflowError there may be no room for a call.
      if (level.context != outer) {
        level.context = outer;
      }
      level.callbacks = depth;
      if (head.top != level) {
        Unwinding.endCallback(this, level, failure);
      }
    }
  }

  /** Begins a callback frame on an idle thread, for a caller that cannot wrap the body. */
  void beginFromIdle(Context inner) {
    context = inner;
    callbacks = 1;
  }

  void endToIdle() {
    context = Context.EMPTY;
    callbacks = 0;
    if (head.top != this) {
      Unwinding.endCallback(this, this, null);
    }
  }

  static void failing(Throwable failure) {
    EngineObserver observer = EngineObserver.current;
    if (observer != null) {
      observer.frameFailing(failure);
    }
    Consumer<Throwable> host = EngineAccess.frameFailing;
    if (host != null) {
      host.accept(failure);
    }
  }

  /** Puts the links from {@code first} up to {@code last} on top of the chain. */
  void push(Level first, Level last) {
    if (head.top == this) {
      pin();
    }
    first.below = head.top;
    if (++pushes % 64 == 0) {
      head = new Head(last);
    } else {
      head.top = last;
    }
  }

  /** Takes {@code first}, and all above it, off the chain. */
  void cut(Level first) {
    head.top = requireNonNull(first.below);
    first.below = null;
    unpinIfIdle();
  }

  /** Returns the link that stands for the innermost frame, adding one for a callback frame. */
  Level writable() {
    if (head.top.callbacks != 0) {
      Level level = new Level(head.top.context);
      push(level, level);
    }
    return head.top;
  }

  void write(Level level, Context written) {
    level.context = written;
    pin();
    unpinIfIdle();
  }

  boolean holds(Level wanted) {
    for (Level level = head.top; level != null; level = level.below) {
      if (level == wanted) {
        return true;
      }
    }
    return false;
  }

  boolean isIdle() {
    return head.top == this && callbacks == 0 && context.isEmpty();
  }

  private void pin() {
    if (callbacks == 0) {
      pinnedTo = Cells.pin(this);
    }
  }

  private void unpinIfIdle() {
    if (isIdle() && pinnedTo != null) {
      Cells.unpin(pinnedTo);
    }
  }
}
