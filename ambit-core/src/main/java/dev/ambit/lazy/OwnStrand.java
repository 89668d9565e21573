package dev.ambit.lazy;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.Strand;
import dev.ambit.internal.Stepping;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a producer's steps on its strand, one after another. */
final class OwnStrand implements Stepping {
  private static final long PATIENCE_MILLIS = 200;

  private final Strand strand;
  private final ReentrantLock stepping = new ReentrantLock(true);

  OwnStrand(Context start) {
    strand = start.strand();
  }

  @Override
  public <R extends @Nullable Object> R step(Supplier<R> body) {
    stepping.lock();
    try (Frame entry = strand.enter()) {
      return body.get();
    } finally {
      stepping.unlock();
    }
  }

  @Override
  public void cleanUp(Runnable cleanup) {
    if (isInStep()) {
      cleanup.run();
    } else if (waitForStep()) {
      try {
        strand.run(cleanup);
      } finally {
        stepping.unlock();
      }
    } else {
      strand.snapshot().run(cleanup);
    }
  }

  @Override
  public Stepping fork() {
    return new OwnStrand(strand.snapshot());
  }

  boolean isInStep() {
    return stepping.isHeldByCurrentThread();
  }

  /**
   * Lets a step that is merely running finish. One that is blocked may be waiting for the cleanup.
   */
  private boolean waitForStep() {
    try {
      return stepping.tryLock() || stepping.tryLock(PATIENCE_MILLIS, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
