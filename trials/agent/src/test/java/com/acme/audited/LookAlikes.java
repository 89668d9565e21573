package com.acme.audited;

import static com.acme.audited.Requests.SECRET;
import static com.acme.audited.Requests.pool;
import static com.acme.audited.Requests.saw;
import static com.acme.audited.Requests.serve;
import static com.acme.audited.Requests.serveAs;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.spi.Bridges;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Sound code that reads as a fault does. None of it should get a finding. */
@SuppressWarnings({"FutureReturnValueIgnored", "UnusedMethod"})
final class LookAlikes {
  static final ContextVar<String> SETTING = ContextVar.named("setting");
  static final ContextVar<String> VARIABLE = ContextVar.named("user");
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final ThreadLocal<String> OVERWRITTEN = new ThreadLocal<>();
  static final ThreadLocal<String> INHERITED = new InheritableThreadLocal<>();
  static final ThreadLocal<String> LISTED = new ThreadLocal<>();
  static final ThreadLocal<String> RESET = ThreadLocal.withInitial(() -> "public");
  static final ThreadLocal<Integer> DEPTH = ThreadLocal.withInitial(() -> 0);
  static final ThreadLocal<StringBuilder> BUFFER = ThreadLocal.withInitial(StringBuilder::new);
  static final ThreadLocal<java.text.NumberFormat> FORMAT = new ThreadLocal<>();
  static final ThreadLocal<List<String>> EMPTIED = new ThreadLocal<>();
  static final List<String> CALLERS = List.of("a", "b");

  private LookAlikes() {}

  static Runnable savingAndRestoring(Runnable task) {
    String tenant = TENANT.get();
    return () -> {
      String earlier = TENANT.get();
      TENANT.set(tenant);
      try {
        task.run();
      } finally {
        if (earlier == null) {
          TENANT.remove();
        } else {
          TENANT.set(earlier);
        }
      }
    };
  }

  static java.text.NumberFormat format() {
    if (FORMAT.get() == null) {
      FORMAT.set(java.text.NumberFormat.getInstance(Locale.ROOT));
    }
    return FORMAT.get();
  }

  static void soundCaches() throws Exception {
    ExecutorService pool = pool();
    Runnable use = () -> saw(BUFFER.get().append(format().format(1)).toString());
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            use.run();
            pool.submit(use).get();
          });
    }
  }

  static void soundWaysToClear() throws Exception {
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            saw(RESET.get() + DEPTH.get() + EMPTIED.get());
            RESET.set(SECRET + caller);
            DEPTH.set(DEPTH.get() + 1);
            EMPTIED.set(new ArrayList<>(List.of(caller)));
            RESET.set("public");
            DEPTH.set(DEPTH.get() - 1);
            EMPTIED.get().clear();
          });
    }
  }

  static void soundOverwritingBeforeEachRead() throws Exception {
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            OVERWRITTEN.set(SECRET + caller);
            saw(OVERWRITTEN.get());
          });
    }
  }

  static void soundDecorator() throws Exception {
    ExecutorService pool = pool();
    for (String caller : CALLERS) {
      serveAs(caller, TENANT, () -> pool.submit(savingAndRestoring(() -> saw(TENANT.get()))).get());
    }
    serve("nobody", () -> pool.submit(savingAndRestoring(() -> saw(TENANT.get()))).get());
  }

  static void soundDecoratedStageOfASharedFuture() throws Exception {
    CompletableFuture<String> shared = new CompletableFuture<>();
    serveAs("b", TENANT, () -> shared.thenRun(savingAndRestoring(() -> saw(TENANT.get()))));
    serve("nobody", () -> shared.thenRun(savingAndRestoring(() -> saw(TENANT.get()))));
    serveAs(
        "a",
        TENANT,
        () -> {
          shared.complete("");
          saw(TENANT.get());
        });
  }

  static void soundWrappedFuture() throws Exception {
    CompletableFuture<String> shared = new CompletableFuture<>();
    serve(
        "b",
        () ->
            VARIABLE.runWith(
                SECRET + "b",
                () -> ContextFutures.wrap(shared).thenRun(() -> saw(VARIABLE.get()))));
    serve("a", () -> VARIABLE.runWith(SECRET + "a", () -> shared.complete("")));
  }

  static void soundListedThreadLocal() throws Exception {
    Bridges.register(Bridges.of(LISTED));
    ExecutorService pool = ContextExecutors.wrap(pool());
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            saw(LISTED.get());
            LISTED.set(SECRET + caller);
            pool.submit(() -> saw(LISTED.get())).get();
          });
    }
    Bridges.unregister(Bridges.of(LISTED));
  }

  static void soundSlowTaskAfterItsResponse() throws Exception {
    Semaphore turns = new Semaphore(0);
    FutureTask<Void> slow =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 2; i++) {
                turns.acquire();
                saw(INHERITED.get());
              }
              return null;
            });
    serveAs("a", INHERITED, () -> new Thread(slow).start());
    for (String caller : CALLERS) {
      serve(caller, turns::release);
    }
    slow.get();
  }

  static void soundLoopWhoseJobsAreWrapped() throws Exception {
    BlockingQueue<Runnable> jobs = new LinkedBlockingQueue<>();
    Callable<Void> loop =
        () -> {
          while (true) {
            jobs.take().run();
          }
        };
    serve(
        "a",
        () ->
            VARIABLE.runWith(
                SECRET + "a",
                () -> new Thread(new FutureTask<>(Context.capture().wrap(loop))).start()));
    for (String caller : CALLERS) {
      FutureTask<String> job = new FutureTask<>(() -> VARIABLE.get());
      serve(
          caller,
          () ->
              VARIABLE.runWith(
                  SECRET + caller, () -> jobs.add(Context.capture().wrap((Runnable) job))));
      saw(job.get());
    }
  }

  static void soundDetachedLoopThatNamesItself() throws Exception {
    BlockingQueue<CompletableFuture<String>> jobs = new LinkedBlockingQueue<>();
    FutureTask<Void> loop =
        new FutureTask<>(
            () -> {
              MDC.put("worker", "mailer");
              while (true) {
                jobs.take().complete(MDC.get("worker"));
              }
            });
    serve("a", () -> Context.empty().run(() -> new Thread(loop).start()));
    for (String caller : CALLERS) {
      CompletableFuture<String> job = new CompletableFuture<>();
      serve(caller, () -> jobs.put(job));
      saw(job.get());
    }
    loop.cancel(true);
  }

  static void soundPoolOfObjects() throws Exception {
    BlockingQueue<Object> connections = new LinkedBlockingQueue<>(List.of(new Object()));
    ExecutorService pool = pool();
    for (String caller : CALLERS) {
      serveAs(
          caller,
          TENANT,
          () ->
              pool.submit(
                      savingAndRestoring(
                          () -> {
                            for (int i = 0; i < 2; i++) {
                              Object connection = connections.poll();
                              saw(TENANT.get());
                              connections.add(connection);
                            }
                          }))
                  .get());
    }
  }

  static void soundTaskThatAwaitsAnothersReply() throws Exception {
    BlockingQueue<Object> replies = new LinkedBlockingQueue<>();
    FutureTask<String> waiting =
        new FutureTask<>(() -> "" + replies.take() + replies.take() + INHERITED.get());
    serveAs("a", INHERITED, () -> new Thread(waiting).start());
    serve("b", () -> replies.add("paid "));
    serve("c", () -> replies.add("sent "));
    saw(waiting.get());
  }

  static void soundTaskThatDrainsItsOwnRequestsJobs() throws Exception {
    for (String caller : CALLERS) {
      serveAs(
          caller,
          INHERITED,
          () -> {
            BlockingQueue<Object> jobs = new LinkedBlockingQueue<>();
            jobs.add(new Object());
            jobs.add(new Object());
            Thread worker =
                new Thread(
                    () -> {
                      List<Object> done = new ArrayList<>();
                      while (jobs.drainTo(done, 1) > 0) {
                        saw(INHERITED.get());
                      }
                    });
            worker.start();
            worker.join();
          });
    }
  }

  static void soundEmptyListThatATaskMakesAnew() throws Exception {
    ExecutorService pool = pool();
    Runnable use =
        () -> {
          if (EMPTIED.get() == null) {
            EMPTIED.set(new ArrayList<>());
          }
          saw(EMPTIED.get().size());
        };
    serve(
        "a",
        () -> {
          use.run();
          pool.submit(use).get();
        });
  }

  static void soundListThatEachRequestFillsAndClears() throws Exception {
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            if (EMPTIED.get() == null) {
              EMPTIED.set(new ArrayList<>());
            }
            EMPTIED.get().add(caller);
            saw(EMPTIED.get().get(0));
            EMPTIED.get().clear();
          });
    }
  }

  static void soundViewThatHasGoneStale() throws Exception {
    ExecutorService pool = pool();
    serve(
        "a",
        () -> {
          List<String> all = new ArrayList<>(CALLERS);
          EMPTIED.set(all.subList(0, 1));
          all.clear();
          saw(pool.submit(() -> "sent").get());
          saw(EMPTIED.get());
          EMPTIED.remove();
        });
  }

  static void soundTaskThatClearsItsCopy() throws Exception {
    ExecutorService pool = pool();
    serveAs(
        "a",
        TENANT,
        () ->
            pool.submit(
                    savingAndRestoring(
                        () -> {
                          TENANT.remove();
                          saw(TENANT.get());
                        }))
                .get());
  }

  static void soundLifespanState() throws Exception {
    CompletableFuture<String> shared = new CompletableFuture<>();
    serve("b", () -> shared.thenRun(() -> saw(SETTING.get())));
    serve("a", () -> shared.complete(""));
  }

  static void soundMdcCopiedByHand() throws Exception {
    ExecutorService pool = pool();
    for (String caller : CALLERS) {
      serve(
          caller,
          () -> {
            MDC.put("caller", SECRET + caller);
            Map<String, String> copy = MDC.getCopyOfContextMap();
            pool.submit(
                    () -> {
                      MDC.setContextMap(copy);
                      LoggerFactory.getLogger("shop").error("Packed");
                      MDC.clear();
                    })
                .get();
            MDC.clear();
          });
    }
  }

  static void soundValueThatCanBeCollected() throws Exception {
    ExecutorService pool = pool();
    AtomicReference<WeakReference<Object>> large = new AtomicReference<>();
    serve(
        "a",
        () -> {
          String value = SECRET.repeat(1000);
          large.set(new WeakReference<>(value));
          VARIABLE.callWith(value, () -> pool.submit(() -> 1).get());
        });
    dev.ambit.testing.Garbage.awaitCollected(large.get());
  }
}
