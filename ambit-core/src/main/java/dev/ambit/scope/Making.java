package dev.ambit.scope;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.ContextVar;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A factory that is running. It never refers to the instance, since contexts may keep it. */
final class Making {
  /** The innermost factory that the current work was started from. */
  static final ContextVar<@Nullable Making> CURRENT =
      ContextVar.<@Nullable Making>withDefault("ambit.making", null);

  final Object key;
  final Thread thread = Thread.currentThread();
  final @Nullable Making parent = CURRENT.get();

  private volatile boolean finished;
  private volatile @Nullable CountDownLatch awaited;

  Making(Object key) {
    this.key = key;
  }

  <T> T run(Supplier<? extends T> factory) {
    T instance = CURRENT.callWith(this, factory::get);
    if (instance == null) {
      throw new NullPointerException(
          "The factory for "
              + ScopeException.nameOf(key)
              + " returned null. Return an instance, or an Optional.");
    }
    return instance;
  }

  void finish() {
    finished = true;
    CountDownLatch latch = awaited;
    if (latch != null) {
      latch.countDown();
    }
  }

  boolean isFinished() {
    return finished;
  }

  boolean await(long millis) throws InterruptedException {
    CountDownLatch latch = latch();
    return finished || latch.await(millis, MILLISECONDS);
  }

  private synchronized CountDownLatch latch() {
    if (awaited == null) {
      awaited = new CountDownLatch(1);
    }
    return awaited;
  }
}
