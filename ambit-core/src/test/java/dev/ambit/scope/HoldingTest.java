package dev.ambit.scope;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class HoldingTest extends Scoped {
  final CountDownLatch unblock = new CountDownLatch(1);
  final ThreadPoolExecutor raw =
      new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1));
  final ExecutorService pool = scopes.holding(ContextExecutors.wrap(raw));
  final Runnable task = () -> events.add("task used " + part("request", "work").name);

  @BeforeEach
  void occupyTheWorker() {
    raw.submit(() -> unblock.await(1, HOURS));
  }

  @AfterEach
  void everyScopeHasClosedOnce() {
    raw.shutdownNow();
    assertThat(scopes.liveCount()).isZero();
    assertThat(events).containsOnlyOnce("closed work");
  }

  <T> T inRequest(Callable<T> body) throws Exception {
    try (Frame request = scopes.open("request")) {
      part("request", "work");
      return body.call();
    }
  }

  void finish() throws InterruptedException {
    unblock.countDown();
    raw.shutdown();
    assertThat(raw.awaitTermination(1, MINUTES)).isTrue();
  }

  @Test
  void aTaskAndItsOwnTaskUseTheScopeAfterItHasEnded() throws Exception {
    Future<Future<?>> outer = inRequest(() -> pool.submit(() -> pool.submit(task)));
    events.add("response sent");
    unblock.countDown();
    outer.get().get();
    finish();
    assertThat(events)
        .containsExactly("made work", "response sent", "task used work", "closed work");
  }

  @Test
  void aFailedTaskReleasesItsHoldAndAFailedCleanupIsLogged() throws Exception {
    Future<?> failed =
        inRequest(
            () ->
                pool.submit(
                    () -> {
                      part(
                          "request",
                          "bad",
                          () -> {
                            throw new ArithmeticException();
                          });
                      throw new IOException();
                    }));
    try (Logged logged = new Logged()) {
      finish();
      assertThat(logged.thrown()).singleElement().isInstanceOf(ScopeException.class);
    }
    assertThatThrownBy(failed::get).hasCauseInstanceOf(IOException.class);
  }

  @Test
  void rejectionReleasesTheHold() {
    raw.execute(() -> {});
    assertThatThrownBy(() -> inRequest(() -> pool.submit(task)))
        .isInstanceOf(RejectedExecutionException.class);
  }

  @Test
  void cancellationReleasesTheHoldWhileTheTaskIsStillQueued() throws Exception {
    inRequest(() -> pool.submit(task)).cancel(false);
    assertThat(raw.getQueue()).hasSize(1);
  }

  @Test
  void cancellingARunningTaskLeavesTheScopeOpenUntilItReturns() throws Exception {
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch cancelled = new CountDownLatch(1);
    Future<?> future =
        inRequest(
            () ->
                pool.submit(
                    () -> {
                      running.countDown();
                      Threads.pass(cancelled);
                      task.run();
                    }));
    unblock.countDown();
    Threads.pass(running);
    future.cancel(false);
    cancelled.countDown();
    finish();
    assertThat(events).containsExactly("made work", "task used work", "closed work");
  }

  @Test
  void shutdownNowReleasesTheHoldAndReturnsTheCallersTask() throws Exception {
    inRequest(Executors.callable(() -> pool.execute(task)));
    assertThat(pool.shutdownNow()).containsExactly(task);
  }

  @Test
  void aTaskDroppedInSilenceReleasesItsHoldOnceItIsCollected() throws Exception {
    raw.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    raw.execute(() -> {});
    Future<?> kept = inRequest(() -> pool.submit(task));
    await()
        .until(
            () -> {
              System.gc();
              return scopes.liveCount() == 0;
            });
    assertThat(kept).isNotDone();
  }

  @Test
  void aManualHoldKeepsTheScopeForAnyThread() throws Exception {
    Hold hold = inRequest(scopes::hold);
    hold.activateIn(Context.empty()).run(task);
    Threads.runElsewhere(hold::close);
    hold.close();
    assertThat(events).containsExactly("made work", "task used work", "closed work");
  }

  @Test
  void anOrderlyShutdownRunsTheHeldTasks() throws Exception {
    inRequest(() -> pool.submit(task));
    assertThat(pool.isShutdown()).isFalse();
    pool.shutdown();
    assertThat(pool.isShutdown()).isTrue();
    assertThat(pool.awaitTermination(0, SECONDS) || pool.isTerminated()).isFalse();
    unblock.countDown();
    assertThat(pool.awaitTermination(1, MINUTES) && pool.isTerminated()).isTrue();
    assertThat(events).containsExactly("made work", "task used work", "closed work");
  }
}
