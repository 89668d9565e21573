package dev.ambit.app;

import static dev.ambit.app.RecorderTest.panel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Recording;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** What the toolbar says of work that lost its context, and of exceptions in tasks. */
class AllClearTest {
  final Recorder recorder = Recorder.builder().build();
  final DataSource database = recorder.watch(RecorderTest.h2());
  final ScheduledExecutorService plain = Executors.newScheduledThreadPool(1);
  final ExecutorService pool = Executors.newSingleThreadExecutor();
  final Semaphore ticks = new Semaphore(0);

  @AfterEach
  void close() {
    plain.shutdownNow();
    pool.shutdownNow();
    recorder.close();
  }

  void work() {
    LoggerFactory.getLogger("app").info("token=hunter2 for nobody");
    RecorderTest.query(database, "select 7");
    ticks.release();
  }

  @Test
  void aLostTasksQueryAndLogLineAreShownAndFailTheChecksEachTime() {
    for (int time = 0; time < 2; time++) {
      recorder.run("job", () -> CompletableFuture.runAsync(this::work, pool).join());
      Recording recording = recorder.latest();
      assertThat(panel(recording, "SQL")).contains("0 queries, 1 lost", "select 7");
      assertThat(panel(recording, "Threads"))
          .contains("lost context", "AllClearTest.work(", "ContextExecutors.wrap")
          .doesNotContain("hunter2");
      assertThatThrownBy(() -> recording.expect().queriesAtMost(0))
          .hasMessageContainingAll("1 query", "select 7");
      assertThatThrownBy(() -> recording.expect().noLostContext())
          .hasMessageContainingAll("A log line", "A query");
      // Seen just after a request, the same line must not pass for housekeeping.
      CompletableFuture.runAsync(this::work, pool).join();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"periodic", "thread", "pooled", "timer"})
  void housekeepingFailsNoCheck(String kind) throws InterruptedException {
    AtomicBoolean stop = new AtomicBoolean();
    Runnable loop =
        () -> {
          while (!stop.get()) {
            work();
            LockSupport.parkNanos(1_000_000);
          }
        };
    java.util.Timer timer = new java.util.Timer();
    switch (kind) {
      case "thread" -> new Thread(loop).start();
      case "pooled" -> pool.execute(loop);
      case "timer" ->
          timer.schedule(
              new java.util.TimerTask() {
                @Override
                public void run() {
                  work();
                }
              },
              0,
              1);
      default -> ticks.release(100);
    }
    ticks.acquire(100);
    recorder.call(
        "job",
        () -> {
          if (kind.equals("periodic")) {
            Future<?> unused = plain.scheduleAtFixedRate(this::work, 0, 1, TimeUnit.MILLISECONDS);
          }
          ticks.drainPermits();
          ticks.acquire(3);
          return "";
        });
    stop.set(true);
    timer.cancel();
    assertThat(catchThrowable(() -> recorder.latest().expect().queriesAtMost(0).noLostContext()))
        .isNull();
  }

  @Test
  void aWarmUpHidesNoLaterLoss() {
    Runnable load = () -> CompletableFuture.runAsync(this::work, pool).join();
    load.run();
    recorder.run("job", load);
    assertThatThrownBy(() -> recorder.latest().expect().noLostContext())
        .hasMessageContaining("select 7");
  }

  @Test
  void aLineThatHasStoppedIsNotKeptGoingByTheRequestsThatLoseIt() throws InterruptedException {
    Runnable load = () -> CompletableFuture.runAsync(this::work, pool).join();
    for (int row = 0; row < 10; row++) {
      load.run();
      Thread.sleep(10);
    }
    await()
        .pollInterval(Duration.ofMillis(100))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              recorder.run("job", load);
              assertThatThrownBy(() -> recorder.latest().expect().noLostContext())
                  .hasMessageContaining("select 7");
            });
  }

  @Test
  void jobsThatOutlastTheirRequestsHideNoLaterLoss() throws InterruptedException {
    BlockingQueue<Runnable> jobs = new LinkedBlockingQueue<>();
    Thread worker =
        new Thread(
            () -> {
              try {
                while (true) {
                  jobs.take().run();
                }
              } catch (InterruptedException stopped) {
                ticks.release();
              }
            });
    worker.start();
    Runnable job = () -> work();
    Runnable ask =
        () -> {
          jobs.add(job);
          ticks.acquireUninterruptibly();
        };
    for (int late = 0; late < 3; late++) {
      recorder.run("early", () -> {});
      ask.run();
    }
    recorder.run("job", ask);
    worker.interrupt();
    worker.join();
    assertThatThrownBy(() -> recorder.latest().expect().noLostContext())
        .hasMessageContaining("select 7");
  }

  @Test
  void aTaskThatFailsAfterItsRequestShowsItsOwnVariables() {
    Future<?> late =
        recorder.call(
            "job",
            () ->
                RecorderTest.STEP.callWith(
                    "the caller's",
                    () ->
                        ContextExecutors.wrap(pool)
                            .submit(
                                () -> {
                                  ticks.acquire();
                                  return RecorderTest.STEP.callWith(
                                      "inner", () -> Integer.parseInt("x"));
                                })));
    ticks.release();
    assertThatThrownBy(late::get).hasCauseInstanceOf(NumberFormatException.class);
    assertThat(panel(recorder.latest(), "Exception"))
        .contains("where it was thrown", "inner")
        .doesNotContain("the caller's");
  }

  @Test
  void aLoopThatGivesEachTurnToATaskIsOneWarning() {
    recorder.run(
        "job",
        () ->
            List.of("a", "b", "c")
                .forEach(
                    id ->
                        CompletableFuture.runAsync(
                                () -> {
                                  RecorderTest.query(database, "select upper(?)", id);
                                  RecorderTest.query(database, "select lower(?)", id);
                                },
                                ContextExecutors.wrap((Executor) task -> new Thread(task).start()))
                            .join()));
    assertThat(panel(recorder.latest(), "SQL")).containsOnlyOnce("N+1").contains("The same loop");
  }

  @Test
  void aWorkerLoopsJobCountsThoughTheLoopAlsoKeepsHouse() throws InterruptedException {
    BlockingQueue<Runnable> jobs = new LinkedBlockingQueue<>();
    Future<?> unused =
        pool.submit(
            () -> {
              while (true) {
                jobs.take().run();
              }
            });
    jobs.add(() -> work());
    ticks.acquire();
    recorder.call(
        "job",
        () -> {
          jobs.add(() -> work());
          ticks.acquire();
          return "";
        });
    assertThatThrownBy(() -> recorder.latest().expect().queriesAtMost(0))
        .hasMessageContaining("select 7");
  }

  @Test
  void aReferenceToALibrarysMethodCounts() {
    recorder.run(
        "job",
        () ->
            CompletableFuture.completedFuture("lost")
                .thenAcceptAsync(LoggerFactory.getLogger("app")::info, pool)
                .join());
    assertThatThrownBy(() -> recorder.latest().expect().noLostContext())
        .hasMessageContaining("a method reference in AllClearTest");
  }

  @Test
  void aReadThatFailedForWantOfContextShowsNoVariables() {
    assertThatThrownBy(
        () ->
            recorder.run(
                "job",
                () ->
                    RecorderTest.STEP.runWith(
                        "mine",
                        () -> CompletableFuture.supplyAsync(RecorderTest.STEP::get, pool).join())));
    assertThat(panel(recorder.latest(), "Exception"))
        .contains("no variable was bound there")
        .doesNotContain("mine");
  }

  @Test
  void theVariablesAreNotSaidToBeThoseOfAnotherThreadsThrow() {
    assertThatThrownBy(
        () ->
            recorder.run(
                "job",
                () ->
                    RecorderTest.STEP.runWith(
                        "mine",
                        () ->
                            CompletableFuture.supplyAsync(() -> Integer.parseInt("x"), pool)
                                .join())));
    assertThat(panel(recorder.latest(), "Exception"))
        .contains("arrived from another thread", "mine")
        .doesNotContain("where it was thrown");
  }

  @Test
  void anExceptionThatEndsATaskIsShownAndOneThatItCatchesIsNot() {
    ExecutorService carrying = ContextExecutors.wrap(pool);
    recorder.run(
        "job",
        () -> {
          org.assertj.core.api.Assertions.assertThatNoException()
              .isThrownBy(
                  () ->
                      carrying
                          .submit(
                              () ->
                                  catchThrowable(
                                      () ->
                                          RecorderTest.STEP.runWith(
                                              "a", () -> Integer.parseInt("caught"))))
                          .get());
          assertThatThrownBy(
              () ->
                  carrying
                      .submit(
                          () ->
                              RecorderTest.STEP.runWith("inner", () -> Integer.parseInt("escaped")))
                      .get());
        });
    assertThat(panel(recorder.latest(), "Exception"))
        .contains("A task on", "escaped", "inner")
        .doesNotContain("caught");
    assertThat(recorder.latest().failed()).isFalse();
  }

  @Test
  void aLoopThatWritesItsValuesIntoTheStatementIsAnNPlusOne() {
    recorder.run(
        "job",
        () ->
            List.of(1, 2, 3)
                .forEach(id -> RecorderTest.query(database, "select " + id + ", 'n" + id + "'")));
    assertThat(panel(recorder.latest(), "SQL")).containsOnlyOnce("N+1: this ran 3 times");
  }

  @Test
  void oneLoopIsOneWarningAndTwoAreTwo() {
    recorder.run(
        "job",
        () -> {
          for (String id : List.of("a", "b", "c")) {
            RecorderTest.query(database, "select upper(?)", id);
            RecorderTest.query(database, "select lower(?)", id);
          }
        });
    assertThat(panel(recorder.latest(), "SQL")).containsOnlyOnce("N+1").contains("The same loop");
    recorder.run(
        "job",
        () -> {
          List.of("a", "b", "c").forEach(id -> RecorderTest.query(database, "select upper(?)", id));
          List.of("a", "b", "c").forEach(id -> RecorderTest.query(database, "select lower(?)", id));
        });
    assertThat(panel(recorder.latest(), "SQL").split("Likely N", -1)).hasSize(3);
  }
}
