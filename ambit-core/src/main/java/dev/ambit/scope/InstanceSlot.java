package dev.ambit.scope;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.ContextVar;
import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One key's place in a scope: first its running factory, then its instance, and empty once closed.
 */
final class InstanceSlot {
  /** The innermost factory that the current work was started from. */
  static final ContextVar<@Nullable InstanceSlot> MAKING =
      ContextVar.<@Nullable InstanceSlot>withDefault("ambit.making", null);

  private static final VarHandle INSTANCE =
      Handles.field(MethodHandles.lookup(), "instance", Object.class);
  private static final VarHandle MAKER =
      Handles.field(MethodHandles.lookup(), "maker", Thread.class);

  final Object key;
  final @Nullable InstanceSlot parent = MAKING.get();

  /** The slot before this one in a small scope's list. Set before the slot is published. */
  @Nullable InstanceSlot older;

  // Written with release stores. The scope's own atomic update, which follows, is the full fence.
  @SuppressWarnings("UnusedVariable")
  private @Nullable Object instance;

  @SuppressWarnings("UnusedVariable")
  private @Nullable Thread maker = Thread.currentThread();

  private volatile @Nullable CountDownLatch awaited;

  InstanceSlot(Object key) {
    this.key = key;
  }

  /** Returns null while the factory runs, if it failed, and once the scope is closed. */
  @Nullable Object instance() {
    return (Object) INSTANCE.getAcquire(this);
  }

  /** Returns null once the factory has ended. */
  @Nullable Thread maker() {
    return (Thread) MAKER.getVolatile(this);
  }

  <T> T run(Scope scope, Supplier<? extends T> factory) {
    EngineObserver observer = EngineObserver.current;
    long began = observer == null ? 0 : System.nanoTime();
    T made = MAKING.callWith(this, factory::get);
    if (made == null) {
      throw new NullPointerException(
          "The factory for "
              + ScopeException.nameOf(key)
              + " returned null. Return an instance, or an Optional.");
    }
    if (observer != null) {
      observer.componentMade(
          scope.kind.name, ScopeException.nameOf(key), System.nanoTime() - began);
    }
    return made;
  }

  void fill(@Nullable Object made) {
    INSTANCE.setRelease(this, made);
    MAKER.setRelease(this, (Thread) null);
  }

  /** Contexts that a factory captured keep its slot, and must not keep its instance. */
  void empty() {
    INSTANCE.setRelease(this, (Object) null);
  }

  void wakeWaiters() {
    CountDownLatch latch = awaited;
    if (latch != null) {
      latch.countDown();
    }
  }

  /** Returns true once the factory has ended. */
  boolean await(long millis) throws InterruptedException {
    CountDownLatch latch = latch();
    return maker() == null || latch.await(millis, MILLISECONDS);
  }

  private synchronized CountDownLatch latch() {
    if (awaited == null) {
      awaited = new CountDownLatch(1);
    }
    return awaited;
  }
}
