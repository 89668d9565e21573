package dev.ambit.lifespan;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the requests in flight, and admits none once shut. */
final class AdmissionGate {
  private static final long SHUT = Long.MIN_VALUE;

  /** The count, with the sign bit set once shut, so that no request slips in between the two. */
  private final AtomicLong state = new AtomicLong();

  private final CountDownLatch drained = new CountDownLatch(1);

  boolean tryEnter() {
    return state.getAndUpdate(now -> now < 0 ? now : now + 1) >= 0;
  }

  void leave() {
    if (state.decrementAndGet() == SHUT) {
      drained.countDown();
    }
  }

  void shut() {
    if (state.updateAndGet(now -> now | SHUT) == SHUT) {
      drained.countDown();
    }
  }

  long inFlight() {
    return state.get() & ~SHUT;
  }

  /** Waits for a shut gate to empty. An interrupt ends the wait, and is kept. */
  void drain(Duration grace) {
    try {
      drained.await(NANOSECONDS.convert(grace), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
