package dev.ambit.agent;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.testing.Garbage;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Hands work over in each way as request A, as B and as nobody, and prints each way that was lost
 * or wrong. The shared objects are first used by A, and outlive it.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class EveryHandOff extends Scenarios {
  interface HandOff {
    void start(Runnable work) throws Exception;
  }

  private final Map<String, HandOff> handOffs = new LinkedHashMap<>();
  private final ExecutorService pool =
      Executors.newFixedThreadPool(
          1,
          work ->
              new Thread(work) {
                @Override
                public synchronized void start() {
                  setName("worker");
                  super.start();
                }
              });
  private final ScheduledExecutorService scheduler = Executors.newScheduledThreadPool(1);
  private final ForkJoinPool forkJoin = new ForkJoinPool(1);
  private Timer timer;

  public static void main(String[] args) throws Exception {
    try {
      new EveryHandOff().run();
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  private void run() throws Exception {
    // Loaded now, so that what is lost does not depend on when the agent finds a misfit.
    for (String name : System.getProperty("load", "java.lang.Object").split(",", -1)) {
      Class.forName(name);
    }
    listHandOffs();
    List<WeakReference<Object>> requests = new ArrayList<>();
    for (Map.Entry<String, HandOff> handOff : handOffs.entrySet()) {
      Set<String> results = new TreeSet<>();
      results.add(asRequest(handOff.getValue(), requests));
      results.add(asRequest(handOff.getValue(), requests));
      handOff.getValue().start(look);
      results.add("-".equals(seen.poll(20, SECONDS)) ? "right" : "wrong");
      results.remove("right");
      results.forEach(result -> System.out.println(result + " " + handOff.getKey()));
    }
    discardOldest();
    TimerTask cancelled = timerTask(look);
    requests.add(
        inRequest(
            () -> {
              scheduler.schedule(look, 1, HOURS).cancel(false);
              timer.schedule(cancelled, 1_000_000);
              cancelled.cancel();
            }));
    Garbage.awaitCollected(requests);
    assertThat(cancelled.cancel()).isFalse();
  }

  private String asRequest(HandOff handOff, List<WeakReference<Object>> requests) throws Exception {
    Object request = new Object();
    requests.add(new WeakReference<>(request));
    V.callWith(
        request,
        () -> {
          handOff.start(look);
          return null;
        });
    Object saw = seen.poll(20, SECONDS);
    return request.equals(saw) ? "right" : "-".equals(saw) ? "lost" : "wrong";
  }

  private void listHandOffs() throws Exception {
    handOffs.put("pool execute", pool::execute);
    handOffs.put("pool submit", pool::submit);
    handOffs.put("pool schedule", work -> scheduler.schedule(work, 1, MILLISECONDS));
    handOffs.put("forkjoin execute", forkJoin::execute);
    handOffs.put("forkjoin fork", work -> ForkJoinTask.adapt(work).fork());
    handOffs.put(
        "future stage",
        work -> {
          CompletableFuture<String> future = new CompletableFuture<>();
          future.thenRun(work);
          Context.empty().with(V, "completer").run(() -> pool.execute(() -> future.complete("")));
        });
    handOffs.put(
        "timer task",
        work -> {
          timer = timer == null ? new Timer() : timer;
          timer.schedule(timerTask(work), 0);
        });
    handOffs.put("thread platform", work -> new Thread(work).start());
    if (Runtime.version().feature() >= 21) {
      ThreadFactory virtual =
          (ThreadFactory)
              Class.forName("java.lang.Thread$Builder")
                  .getMethod("factory")
                  .invoke(Thread.class.getMethod("ofVirtual").invoke(null));
      handOffs.put("thread virtual", work -> virtual.newThread(work).start());
      handOffs.put("pool of virtual threads", Executors.newFixedThreadPool(1, virtual)::execute);
    }
    if ((Object) forkJoin instanceof ScheduledExecutorService delaying) {
      handOffs.put("forkjoin schedule", work -> delaying.schedule(work, 1, MILLISECONDS));
    }
  }

  private void discardOldest() throws InterruptedException {
    CountDownLatch release = new CountDownLatch(1);
    ExecutorService full =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            SECONDS,
            new ArrayBlockingQueue<>(1),
            new ThreadPoolExecutor.DiscardOldestPolicy());
    full.submit(() -> release.await(20, SECONDS));
    V.runWith("discarded", () -> full.execute(look));
    V.runWith("kept", () -> full.execute(look));
    release.countDown();
    assertThat(seen.poll(20, SECONDS)).isIn("kept", "-");
  }

  private static TimerTask timerTask(Runnable work) {
    return new TimerTask() {
      @Override
      public void run() {
        work.run();
      }
    };
  }
}
