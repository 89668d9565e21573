package com.acme.audited;

import static com.acme.audited.Requests.SECRET;
import static com.acme.audited.Requests.pool;
import static com.acme.audited.Requests.saw;
import static com.acme.audited.Requests.serve;
import static com.acme.audited.Requests.serveAs;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TimerTask;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Planted faults. Each method's name begins with the finding that its read should get. */
@SuppressWarnings({"FutureReturnValueIgnored", "ThreadLocalUsage", "UnusedMethod"})
final class Faults {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final ThreadLocal<String> INHERITED = new InheritableThreadLocal<>();
  static final ThreadLocal<String> WITH_DEFAULT = ThreadLocal.withInitial(() -> "public");
  static final ContextVar<String> VARIABLE = ContextVar.named("tenant");
  static final Named SUBCLASS = new Named();

  static final class Named extends ThreadLocal<String> {}

  /** The usual holder, whose own lines say nothing. */
  static final class Tenants {
    private static final ThreadLocal<String> CURRENT = new ThreadLocal<>();

    private Tenants() {}

    static String get() {
      return CURRENT.get();
    }

    static void set(String tenant) {
      CURRENT.set(tenant);
    }
  }

  static final class Service {
    final ThreadLocal<List<String>> roles = new ThreadLocal<>();
  }

  static final class Profile {
    String user;
  }

  static final ThreadLocal<Profile> PROFILE = new ThreadLocal<>();
  static final ThreadLocal<Map<String, String>> ENTRIES = new ThreadLocal<>();

  private Faults() {}

  static void leakedInAHolderThatIsMadeOnFirstUse() throws Exception {
    Supplier<Profile> profile =
        () -> {
          if (PROFILE.get() == null) {
            PROFILE.set(new Profile());
          }
          return PROFILE.get();
        };
    serve("a", () -> profile.get().user = SECRET);
    serve("b", () -> saw(PROFILE.get().user));
    serve("c", PROFILE::remove);
  }

  static void lostToAMapThatIsMadeOnFirstUse() throws Exception {
    ExecutorService pool = pool();
    Supplier<Map<String, String>> entries =
        () -> {
          if (ENTRIES.get() == null) {
            ENTRIES.set(new HashMap<>());
          }
          return ENTRIES.get();
        };
    serve(
        "a",
        () -> {
          entries.get().put("tenant", SECRET);
          saw(pool.submit(() -> entries.get().get("tenant")).get());
          ENTRIES.remove();
        });
  }

  static void leakedToALoopThatTakesInAnotherMethod() throws Exception {
    serveThroughALoop(jobs -> jobs.take().complete(INHERITED.get()));
  }

  static void leakedToALoopThatDrains() throws Exception {
    serveThroughALoop(
        jobs -> {
          while (true) {
            List<CompletableFuture<String>> batch = new ArrayList<>();
            jobs.drainTo(batch);
            batch.forEach(job -> job.complete(INHERITED.get()));
            Thread.sleep(1);
          }
        });
  }

  static void leakedToALoopThatDrainsInAnotherMethod() throws Exception {
    serveThroughALoop(
        jobs -> {
          List<CompletableFuture<String>> batch = new ArrayList<>();
          jobs.drainTo(batch);
          batch.forEach(job -> job.complete(INHERITED.get()));
          Thread.sleep(1);
        });
  }

  static void lostAfterTwoTakesFromAListOfIds() throws Exception {
    Queue<Object> ids = new ConcurrentLinkedQueue<>(List.of(new Object(), new Object()));
    Supplier<Object> next = () -> ids.poll();
    ExecutorService pool = pool();
    serveAs(
        "a",
        TENANT,
        () -> saw(pool.submit(() -> List.of(next.get(), next.get()).size() + TENANT.get()).get()));
  }

  private interface Turn {
    void take(BlockingQueue<CompletableFuture<String>> jobs) throws InterruptedException;
  }

  /** A starts the loop, and then A and B each give it a job. */
  private static void serveThroughALoop(Turn turn) throws Exception {
    BlockingQueue<CompletableFuture<String>> jobs = new LinkedBlockingQueue<>();
    FutureTask<Void> loop =
        new FutureTask<>(
            () -> {
              while (true) {
                turn.take(jobs);
              }
            });
    for (String caller : List.of("a", "b")) {
      serveAs(
          caller,
          INHERITED,
          () -> {
            if (caller.equals("a")) {
              new Thread(loop).start();
            }
            CompletableFuture<String> job = new CompletableFuture<>();
            jobs.put(job);
            saw(job.get());
          });
    }
    loop.cancel(true);
  }

  static void leakedOnTheServersThread() throws Exception {
    serve("a", () -> Tenants.set(SECRET + "a"));
    for (int i = 0; i < 3; i++) {
      serve("b", () -> saw(Tenants.get()));
    }
  }

  static void leakedAndThenCleared() throws Exception {
    serve("a", () -> SUBCLASS.set(SECRET + "a"));
    serve(
        "b",
        () -> {
          saw(SUBCLASS.get());
          SUBCLASS.remove();
        });
  }

  static void leakedInAnInstanceField() throws Exception {
    Service service = new Service();
    serve("a", () -> service.roles.set(List.of(SECRET)));
    serve("b", () -> saw(service.roles.get()));
  }

  static void leakedByADecoratorThatNeverClears() throws Exception {
    ExecutorService pool = pool();
    Requests.Handler handOver =
        () -> {
          String tenant = TENANT.get();
          pool.submit(
                  () -> {
                    if (tenant != null) {
                      TENANT.set(tenant);
                    }
                    saw(TENANT.get());
                  })
              .get();
        };
    serveAs("a", TENANT, handOver);
    serve("b", handOver);
  }

  static void leakedToAWorkerThatInherited() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    for (String caller : List.of("a", "b")) {
      serveAs(caller, INHERITED, () -> pool.submit(() -> saw(INHERITED.get())).get());
    }
  }

  static void leakedToASharedFuturesStage() throws Exception {
    CompletableFuture<String> shared = new CompletableFuture<>();
    serveAs("b", TENANT, () -> shared.thenRun(() -> saw(TENANT.get())));
    serveAs("a", TENANT, () -> shared.complete(""));
  }

  static void leakedAVariableToASharedFuturesStage() throws Exception {
    CompletableFuture<String> shared = new CompletableFuture<>();
    serve(
        "b", () -> VARIABLE.runWith(SECRET + "b", () -> shared.thenRun(() -> saw(VARIABLE.get()))));
    serve("a", () -> VARIABLE.runWith(SECRET + "a", () -> shared.complete("")));
  }

  static void leakedToALoopThatARequestStarted() throws Exception {
    BlockingQueue<CompletableFuture<String>> jobs = new LinkedBlockingQueue<>();
    Callable<Void> loop =
        () -> {
          while (true) {
            jobs.take().complete(VARIABLE.orElse(""));
          }
        };
    serve(
        "a",
        () ->
            VARIABLE.runWith(
                SECRET + "a",
                () -> new Thread(new FutureTask<>(Context.capture().wrap(loop))).start()));
    serve(
        "b",
        () -> {
          CompletableFuture<String> job = new CompletableFuture<>();
          jobs.put(job);
          saw(job.get());
        });
  }

  static void leakedToAQueuedCallback() throws Exception {
    Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
    serveAs("b", TENANT, () -> waiting.add(() -> saw(TENANT.get())));
    serveAs(
        "a",
        TENANT,
        () -> {
          while (!waiting.isEmpty()) {
            waiting.poll().run();
          }
          readItsOwn();
        });
  }

  private static void readItsOwn() {
    saw(TENANT.get());
  }

  static void leakedIntoALogLine() throws Exception {
    serve("a", () -> MDC.put("left", SECRET));
    serve(
        "b",
        () -> {
          LoggerFactory.getLogger("shop").error("Paid");
          MDC.remove("left");
        });
  }

  static void endedInALoopWithItsOwnList() throws Exception {
    List<CompletableFuture<String>> jobs = new ArrayList<>();
    Callable<Void> loop =
        () -> {
          while (true) {
            synchronized (jobs) {
              while (jobs.isEmpty()) {
                jobs.wait();
              }
              jobs.remove(0).complete(INHERITED.get());
            }
          }
        };
    AtomicReference<Thread> started = new AtomicReference<>();
    serveAs(
        "a",
        INHERITED,
        () -> {
          started.set(new Thread(new FutureTask<>(loop)));
          started.get().start();
        });
    while (started.get().getState() != Thread.State.WAITING) {
      Thread.onSpinWait();
    }
    serve(
        "b",
        () -> {
          CompletableFuture<String> job = new CompletableFuture<>();
          synchronized (jobs) {
            jobs.add(job);
            jobs.notifyAll();
          }
          saw(job.get());
        });
  }

  static void endedInAPeriodicTask() throws Exception {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    CompletableFuture<String> ended = new CompletableFuture<>();
    CompletableFuture<String> read = new CompletableFuture<>();
    serveAs(
        "a",
        INHERITED,
        () ->
            timer.scheduleWithFixedDelay(
                () -> read.complete(ended.join() + INHERITED.get()), 0, 1, TimeUnit.DAYS));
    ended.complete("");
    saw(read.get());
  }

  static void lostOnAPool() throws Exception {
    ExecutorService pool = pool();
    serveAs("a", TENANT, () -> saw(pool.submit(() -> TENANT.get()).get()));
  }

  static void lostAfterADelay() throws Exception {
    Executor later = CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS, pool());
    serveAs("a", TENANT, () -> saw(CompletableFuture.supplyAsync(() -> TENANT.get(), later).get()));
  }

  static void lostToItsInitialValue() throws Exception {
    ExecutorService pool = pool();
    serveAs("a", WITH_DEFAULT, () -> pool.submit(() -> saw(WITH_DEFAULT.get())).get());
  }

  static void lostAndGivenADefault() throws Exception {
    ExecutorService pool = pool();
    serveAs(
        "a",
        TENANT,
        () ->
            pool.submit(
                    () -> {
                      if (TENANT.get() == null) {
                        TENANT.set("public");
                      }
                    })
                .get());
  }

  static void lostOnAForkJoinPool() throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    CompletableFuture<String> read = new CompletableFuture<>();
    serveAs(
        "a",
        TENANT,
        () -> {
          pool.execute(() -> read.complete(TENANT.get()));
          saw(read.get());
        });
  }

  static void lostInSupplyAsync() throws Exception {
    CountDownLatch read = new CountDownLatch(1);
    serve(
        "a",
        () ->
            VARIABLE.callWith(
                SECRET,
                () -> {
                  CompletableFuture.runAsync(
                      () -> {
                        saw(VARIABLE.orElse(null));
                        read.countDown();
                      });
                  return read.await(30, TimeUnit.SECONDS);
                }));
  }

  static void lostOnAThread() throws Exception {
    serveAs(
        "a",
        TENANT,
        () -> {
          Thread thread = new Thread(() -> saw(TENANT.get()));
          thread.start();
          thread.join();
        });
  }

  static void lostOnATimer() throws Exception {
    java.util.Timer timer = new java.util.Timer();
    CompletableFuture<String> read = new CompletableFuture<>();
    serveAs(
        "a",
        TENANT,
        () -> {
          Runnable body = () -> read.complete(TENANT.get());
          timer.schedule(
              new TimerTask() {
                @Override
                public void run() {
                  body.run();
                }
              },
              0);
          saw(read.get());
        });
  }

  static void lostThoughTheContextWasCarried() throws Exception {
    ExecutorService pool = ContextExecutors.wrap(pool());
    serveAs("a", TENANT, () -> pool.submit(() -> saw(TENANT.get())).get());
  }

  static void lostFromALogLine() throws Exception {
    ExecutorService pool = pool();
    serve(
        "a",
        () -> {
          try (MDC.MDCCloseable key = MDC.putCloseable("order", SECRET)) {
            pool.submit(() -> LoggerFactory.getLogger("shop").error("Sent")).get();
          }
        });
  }
}
