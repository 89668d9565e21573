package dev.ambit.lazy;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.Strand;
import dev.ambit.internal.Stepping;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a producer's steps on its strand, one after another. */
final class OwnStrand implements Stepping {
  private final Strand strand;
  private final ReentrantLock stepping = new ReentrantLock();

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
    } else if (stepping.tryLock()) {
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
}
