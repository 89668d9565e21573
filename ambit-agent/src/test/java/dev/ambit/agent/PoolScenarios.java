package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.testing.Garbage;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;

@SuppressWarnings("FutureReturnValueIgnored")
final class PoolScenarios extends Scenarios {
  final CountDownLatch release = new CountDownLatch(1);
  final BlockingQueue<Runnable> queue = new ArrayBlockingQueue<>(3);
  final ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, queue);

  PoolScenarios() {
    pool.submit(() -> release.await(1, MINUTES));
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    runAll(PoolScenarios.class);
  }

  void submitAs(String... requests) {
    for (String request : requests) {
      V.runWith(request, () -> pool.execute(look));
    }
  }

  void assertRuns(Object... expected) throws InterruptedException {
    release.countDown();
    assertSaw(expected);
  }

  public void aTaskQueuedBeforeAnyContextKeepsItsTurn() throws Exception {
    pool.execute(look);
    submitAs("A");
    assertRuns("-", "A");
  }

  /** A walk of the stack allocates many times as much. */
  public void aPoolCostsTheSameUnderItsClassAsUnderAnInterface() {
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
    ExecutorService service = pool;
    long byInterface = allocatedBy(() -> service.submit(look));
    assertThat(allocatedBy(() -> pool.submit(look))).isLessThan(2 * byInterface);
  }

  static long allocatedBy(Runnable handOver) {
    ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
    V.runWith("A", handOver);
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 1000; i++) {
      V.runWith("A", handOver);
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  public void aTasksWritesDoNotReachTheNext() throws Exception {
    pool.execute(() -> V.set("left behind"));
    pool.execute(look);
    assertRuns("-");
  }

  public void aRejectedSubmissionLeavesNoRecord() throws Exception {
    submitAs("A", "B", "C");
    assertThatThrownBy(() -> submitAs("refused")).isInstanceOf(RejectedExecutionException.class);
    assertRuns("A", "B", "C");
    submitAs("D");
    assertSaw("D");
  }

  public void discardingTheOldestDiscardsItsContext() throws Exception {
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
    submitAs("A", "B", "C", "D");
    assertRuns("B", "C", "D");
  }

  public void aHandlerThatQueuesTheTaskItselfKeepsItsContext() throws Exception {
    pool.setRejectedExecutionHandler(
        (task, executor) -> {
          if (!V.get().equals("dropped")) {
            release.countDown();
            assertThatCode(() -> queue.put(task)).doesNotThrowAnyException();
          }
        });
    submitAs("A", "B", "C", "dropped", "D");
    assertSaw("A", "B", "C", "D");
  }

  public void removingATaskRemovesTheFirstEqualOnesContext() throws Exception {
    record Equal(Runnable body) implements Runnable {
      @Override
      public void run() {
        body.run();
      }
    }
    Runnable second = new Equal(look);
    WeakReference<Object> removed = inRequest(() -> pool.execute(new Equal(look)));
    V.runWith("B", () -> pool.execute(second));
    assertThat(pool.remove(second)).isTrue();
    Garbage.awaitCollected(removed);
    assertRuns("B");
  }

  public void aTaskTakenFromTheQueueUnseenDoesNotLendItsContextToALaterSubmission()
      throws Exception {
    submitAs("cleared", "cleared too");
    queue.clear();
    submitAs("polled", "A");
    queue.poll();
    pool.execute(look);
    assertRuns("A", "-");
  }

  public void queuedFuturesDoNotHideATaskThatWasTakenUnseen() throws Exception {
    submitAs("polled");
    V.runWith("future", () -> pool.submit(look));
    queue.poll();
    submitAs("A");
    assertRuns("future", "A");
  }

  public void aFutureThatIsTakenBackAndSubmittedAgainSeesItsNewSubmitter() throws Exception {
    V.runWith("A", () -> pool.submit(look));
    V.runWith("B", () -> pool.execute(queue.remove()));
    assertRuns("B");
  }

  public void aClearedRecordIsFoundEvenBehindOneOfTheSubmittersOwn() throws Exception {
    submitAs("cleared");
    pool.execute(look);
    queue.clear();
    pool.execute(look);
    assertRuns("-");
  }

  public void oneTaskBlockedInTheHandlerTwiceRunsInBothContexts() throws Exception {
    ThreadPoolExecutor direct =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            SECONDS,
            new SynchronousQueue<>(),
            (task, executor) ->
                assertThatCode(() -> executor.getQueue().put(task)).doesNotThrowAnyException());
    direct.submit(() -> release.await(1, MINUTES));
    for (String request : List.of("A", "B")) {
      Thread submitter = new Thread(() -> V.runWith(request, () -> direct.execute(look)));
      submitter.start();
      await().until(() -> submitter.getState() == Thread.State.WAITING);
    }
    release.countDown();
    assertThat(Arrays.asList(seen.poll(10, SECONDS), seen.poll(10, SECONDS)))
        .containsExactlyInAnyOrder("A", "B");
  }

  public void aDrainedTasksContextIsReleasedWhenThePoolFallsIdle() {
    WeakReference<Object> drained = inRequest(() -> pool.execute(look));
    queue.drainTo(new ArrayList<>());
    release.countDown();
    Garbage.awaitCollected(drained);
  }

  public void purgeAndShutdownNowReleaseContexts() {
    WeakReference<Object> purged = inRequest(() -> pool.submit(look).cancel(false));
    WeakReference<Object> returned = inRequest(() -> pool.execute(look));
    pool.purge();
    Garbage.awaitCollected(purged);
    assertThat(pool.shutdownNow()).containsExactly(look);
    Garbage.awaitCollected(returned);
  }

  public void aCancelledScheduleReleasesItsContextWithOrWithoutRemoveOnCancel() {
    for (boolean removes : new boolean[] {false, true}) {
      ScheduledThreadPoolExecutor scheduler = new ScheduledThreadPoolExecutor(1);
      scheduler.setRemoveOnCancelPolicy(removes);
      Garbage.awaitCollected(inRequest(() -> scheduler.schedule(look, 1, HOURS).cancel(false)));
      assertThat(scheduler.getQueue()).hasSize(removes ? 0 : 1);
    }
  }

  public void workersAndDetachedOrPeriodicTasksKeepNothingOfTheRequestThatStartedThem() {
    ScheduledExecutorService scheduler =
        Executors.newScheduledThreadPool(1, worker -> new Thread(() -> worker.run()));
    Garbage.awaitCollected(
        inRequest(
            () -> {
              scheduler.scheduleAtFixedRate(() -> {}, 0, 1, HOURS);
              ContextExecutors.detached(scheduler).schedule(look, 1, HOURS);
              Executors.newCachedThreadPool().execute(() -> {});
            }));
  }

  public void anExplicitlyWrappedPeriodicTaskKeepsItsContext() throws Exception {
    V.runWith(
        "A",
        () ->
            ContextExecutors.wrap(Executors.newScheduledThreadPool(1))
                .scheduleAtFixedRate(look, 0, 50, MILLISECONDS));
    assertSaw("A", "A");
  }
}
