package dev.ambit.trial.app;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** One row being tried by A, B and nobody. */
final class Round {
  static final List<String> CALLERS = List.of("a", "b", Seen.NOBODY);

  @SuppressWarnings("NonFinalStaticField") // the rows take turns
  static volatile Round current = new Round();

  final Verdict verdict = new Verdict();

  /** Opened once every caller has had its response. */
  final CountDownLatch answered = new CountDownLatch(1);

  final Semaphore probed = new Semaphore(0);
  final Semaphore requestsEnded = new Semaphore(0);

  static Round begin() {
    current = new Round();
    return current;
  }

  void await(Semaphore signal, int count, String otherwise) throws InterruptedException {
    verdict.require(signal.tryAcquire(count, 30, SECONDS), otherwise);
  }
}
