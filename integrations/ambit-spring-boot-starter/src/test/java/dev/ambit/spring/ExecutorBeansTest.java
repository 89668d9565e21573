package dev.ambit.spring;

import static dev.ambit.testing.Threads.pass;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Logged;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutor;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import reactor.core.publisher.Sinks;

@SuppressWarnings("FutureReturnValueIgnored")
class ExecutorBeansTest {
  static final ContextVar<String> ID = ContextVar.withDefault("id", "nobody");
  final ApplicationContextRunner plain = Applications.PLAIN;
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
  final CountDownLatch gate = new CountDownLatch(1);

  interface Body<E> {
    void run(E executor, RunningLifespan running) throws Exception;
  }

  <E> void with(Class<E> type, E executor, Body<E> body, String... properties) {
    plain
        .withPropertyValues(properties)
        .withBean("pool", type, () -> executor)
        .run(
            context -> {
              try {
                body.run(context.getBean("pool", type), context.getBean(RunningLifespan.class));
              } finally {
                gate.countDown();
              }
            });
  }

  static <R> R request(RunningLifespan running, String id, Operation<R, Exception> body)
      throws Exception {
    return new Boundary(running).enter(id).callAndClose(() -> ID.callWith(id, body));
  }

  static ThreadPoolExecutor oneThread(BlockingQueue<Runnable> queue) {
    return new ThreadPoolExecutor(1, 1, 0, SECONDS, queue);
  }

  void look() {
    seen.add(ID.get());
  }

  String next() throws InterruptedException {
    return seen.poll(20, SECONDS);
  }

  @Test
  void removeAndShutdownNowDealInTheCallersOwnTasksAndReleaseTheirRequests() {
    Runnable removed = this::look;
    Runnable left = this::look;
    with(
        ThreadPoolExecutor.class,
        oneThread(new LinkedBlockingQueue<>()),
        (pool, running) -> {
          pool.submit(() -> gate.await(1, MINUTES));
          request(
              running,
              "a",
              () -> {
                pool.execute(removed);
                pool.execute(left);
                return null;
              });
          assertThat(running.inFlight()).isEqualTo(1);
          assertThat(pool.remove(removed)).isTrue();
          assertThat(pool.shutdownNow()).containsExactly(left);
          assertThat(running.inFlight()).isZero();
          request(
              running,
              "b",
              () ->
                  assertThatThrownBy(() -> pool.execute(left))
                      .isInstanceOf(RejectedExecutionException.class));
          assertThat(running.inFlight()).isZero();
        });
  }

  record Ranked(int rank, Runnable work) implements Runnable, Comparable<Ranked> {
    @Override
    public void run() {
      work.run();
    }

    @Override
    public int compareTo(Ranked other) {
      return Integer.compare(rank, other.rank);
    }
  }

  @Test
  void comparableTasksKeepTheirOrderAndTheirOwnContexts() {
    with(
        ThreadPoolExecutor.class,
        oneThread(new PriorityBlockingQueue<>()),
        (pool, running) -> {
          pool.execute(new Ranked(0, () -> pass(gate)));
          for (int rank : List.of(3, 1, 2)) {
            ID.runWith("r" + rank, () -> pool.execute(new Ranked(rank, this::look)));
          }
          gate.countDown();
          assertThat(List.of(next(), next(), next())).containsExactly("r1", "r2", "r3");
        });
  }

  class Hooked extends ThreadPoolExecutor {
    Hooked() {
      super(1, 1, 0, SECONDS, new LinkedBlockingQueue<>());
    }

    @Override
    protected void afterExecute(Runnable task, Throwable failure) {
      seen.add(
          task instanceof Ranked ranked
              ? "rank " + ranked.rank
              : task instanceof Future<?> ? "a future" : "something else");
    }
  }

  @Test
  void aPoolsOwnHooksCanStillCastItsTasks() {
    with(
        Hooked.class,
        new Hooked(),
        (pool, running) -> {
          ID.runWith(
              "a",
              () -> {
                pool.execute(new FutureTask<>(this::look, 1));
                pool.execute(new Ranked(7, this::look));
              });
          // A record cannot be stood in for, so it goes as it is.
          assertThat(List.of(next(), next(), next(), next()))
              .containsExactly("a", "a future", "nobody", "rank 7");
        });
  }

  @Test
  void invokeAllAndInvokeAnyCarryAndHoldNothingAfterwards() {
    with(
        ExecutorService.class,
        Executors.newSingleThreadExecutor(),
        (pool, running) -> {
          List<Callable<String>> tasks = List.of(ID::get, ID::get, ID::get);
          assertThat(
                  request(
                      running,
                      "a",
                      () -> pool.invokeAll(tasks).get(2).get() + pool.invokeAny(tasks)))
              .isEqualTo("aa");
          await().until(() -> running.inFlight() == 0);
        });
  }

  @Test
  void aTimerThatArmsItselfAgainLetsItsRequestGo() {
    with(
        ScheduledExecutorService.class,
        Executors.newSingleThreadScheduledExecutor(),
        (timers, running) -> {
          request(
              running,
              "a",
              () ->
                  timers.schedule(
                      new Runnable() {
                        @Override
                        public void run() {
                          look();
                          timers.schedule(this, 5, MILLISECONDS);
                        }
                      },
                      0,
                      SECONDS));
          assertThat(List.of(next(), next(), next())).containsExactly("a", "nobody", "nobody");
          assertThat(running.inFlight()).isZero();
          timers.shutdownNow();
        });
  }

  @Test
  void anExecutorThatRunsAsOneFixedUserStillDoes() {
    ExecutorService threads = Executors.newSingleThreadExecutor();
    with(
        Executor.class,
        new DelegatingSecurityContextExecutor(
            threads, new SecurityContextImpl(new TestingAuthenticationToken("system", ""))),
        (pool, running) -> {
          request(
              running,
              "a",
              () -> {
                SecurityContextHolder.getContext()
                    .setAuthentication(new TestingAuthenticationToken("ada", ""));
                return CompletableFuture.runAsync(
                    () ->
                        seen.add(
                            ID.get()
                                + " "
                                + SecurityContextHolder.getContext().getAuthentication().getName()),
                    pool);
              });
          assertThat(next()).isEqualTo("a system");
        });
    threads.shutdown();
  }

  @Test
  void eachKindOfStageHasItsAddersContextAndLendsItToNoLaterStage() {
    CompletableFuture<String> done = CompletableFuture.completedFuture("x");
    with(
        ExecutorService.class,
        Executors.newSingleThreadExecutor(),
        (pool, running) -> {
          List<Supplier<CompletableFuture<?>>> kinds =
              List.of(
                  () -> CompletableFuture.supplyAsync(() -> seen.add(ID.get()), pool),
                  () -> done.thenApplyAsync(x -> seen.add(ID.get()), pool),
                  () -> done.thenAcceptAsync(x -> look(), pool),
                  () -> done.handleAsync((x, failure) -> seen.add(ID.get()), pool),
                  () -> done.whenCompleteAsync((x, failure) -> look(), pool),
                  () -> done.thenCombineAsync(done, (x, y) -> seen.add(ID.get()), pool),
                  () ->
                      done.thenComposeAsync(
                          x -> CompletableFuture.completedFuture(seen.add(ID.get())), pool));
          pool.execute(() -> pass(gate));
          for (Supplier<CompletableFuture<?>> kind : kinds) {
            CompletableFuture<?> shared = ID.callWith("a", kind::get);
            ID.runWith("b", () -> shared.thenRun(this::look));
          }
          gate.countDown();
          for (int i = 0; i < kinds.size(); i++) {
            assertThat(List.of(next(), next())).as("kind %d", i).containsExactly("a", "nobody");
          }
          assertThatThrownBy(CompletableFuture.supplyAsync(() -> Integer.valueOf("x"), pool)::join)
              .hasCauseInstanceOf(NumberFormatException.class);
        });
  }

  @Test
  void aLibraryThatDrainsItsOwnQueueOnABeanGetsNoContext() {
    with(
        ExecutorService.class,
        Executors.newSingleThreadExecutor(),
        (pool, running) -> {
          pool.execute(() -> pass(gate));
          try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>(pool, 4)) {
            ID.runWith(
                "a",
                () -> {
                  publisher.consume(element -> look());
                  publisher.submit("a");
                });
            ID.runWith("b", () -> publisher.submit("b"));
          }
          gate.countDown();
          assertThat(List.of(next(), next())).containsExactly("nobody", "nobody");
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ambit.task-executors.excluded=pool", "ambit.task-executors.enabled=false"})
  void anExecutorCanBeLeftExactlyAsItIs(String property) {
    ExecutorService own = Executors.newSingleThreadExecutor();
    with(ExecutorService.class, own, (pool, running) -> assertThat(pool).isSameAs(own), property);
  }

  @Test
  void aDetachedExecutorOfAnyTypeCarriesNothing() {
    with(
        Executor.class,
        Runnable::run,
        (pool, running) -> {
          ID.runWith("a", () -> pool.execute(this::look));
          assertThat(next()).isEqualTo("nobody");
        },
        "ambit.task-executors.detached=pool");
  }

  @Test
  void shutdownNamesTheTaskThatItWaitsForAndDoesNotWaitForATimer() {
    try (Logged logged = new Logged()) {
      plain
          .withPropertyValues("ambit.grace-period=10m")
          .withBean(ScheduledExecutorService.class, () -> Executors.newScheduledThreadPool(1))
          .run(
              context -> {
                ScheduledExecutorService pool = context.getBean(ScheduledExecutorService.class);
                RunningLifespan running = context.getBean(RunningLifespan.class);
                request(running, "GET /remind", () -> pool.schedule(this::look, 1, TimeUnit.DAYS));
                request(
                    running,
                    "GET /report",
                    () -> pool.submit(() -> await().until(() -> !logged.messages().isEmpty())));
              });
      assertThat(logged.messages())
          .singleElement()
          .asString()
          .startsWith("Shutdown is waiting up to")
          .contains("a task of GET /report", "ambit.grace-period")
          .doesNotContain("remind");
    }
  }

  @Test
  void byDefaultShutdownWaitsNoLongerThanSpringDoes() {
    try (Logged logged = new Logged()) {
      plain
          .withPropertyValues("spring.lifecycle.timeout-per-shutdown-phase=200ms")
          .withBean(ThreadPoolTaskExecutor.class)
          .run(
              context -> {
                request(
                    context.getBean(RunningLifespan.class),
                    "GET /stuck",
                    () ->
                        context
                            .getBean(ThreadPoolTaskExecutor.class)
                            .submit(
                                () -> {
                                  look();
                                  return gate.await(1, MINUTES);
                                }));
                next();
              });
      assertThat(logged.messages())
          .first()
          .isEqualTo("Shutdown has no time left for: a task of GET /stuck");
    }
  }

  @Test
  void aTaskThatAPolicyDiscardsReleasesItsRequest() {
    for (RejectedExecutionHandler policy :
        List.of(
            new ThreadPoolExecutor.DiscardPolicy(), new ThreadPoolExecutor.DiscardOldestPolicy())) {
      ThreadPoolTaskExecutor springs = new ThreadPoolTaskExecutor();
      springs.setMaxPoolSize(1);
      springs.setQueueCapacity(1);
      springs.setRejectedExecutionHandler(policy);
      for (Executor own :
          List.of(
              springs,
              new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1), policy))) {
        CountDownLatch busy = new CountDownLatch(1);
        with(
            Executor.class,
            own,
            (pool, running) -> {
              pool.execute(() -> pass(busy));
              for (String id : List.of("a", "b", "c")) {
                request(
                    running,
                    id,
                    () ->
                        pool instanceof ExecutorService service
                            ? service.submit(this::look)
                            : springs.submit(this::look));
              }
              long held = running.inFlight();
              busy.countDown();
              assertThat(held).isEqualTo(1);
              assertThat(next())
                  .isEqualTo(policy instanceof ThreadPoolExecutor.DiscardPolicy ? "a" : "c");
            });
      }
    }
  }

  @Test
  void aSpringPoolsOwnQueueAndHandlerSeeItsTasksTypes() {
    ThreadPoolTaskExecutor ordered =
        new ThreadPoolTaskExecutor() {
          private static final long serialVersionUID = 1;

          @Override
          protected BlockingQueue<Runnable> createQueue(int capacity) {
            return new PriorityBlockingQueue<>();
          }
        };
    ordered.setRejectedExecutionHandler((task, pool) -> ((Future<?>) task).cancel(false));
    with(
        ThreadPoolTaskExecutor.class,
        ordered,
        (pool, running) -> {
          pool.execute(new Ranked(0, () -> pass(gate)));
          List.of(2, 1)
              .forEach(
                  rank -> ID.runWith("r" + rank, () -> pool.execute(new Ranked(rank, this::look))));
          gate.countDown();
          assertThat(List.of(next(), next())).containsExactly("r1", "r2");
          pool.getThreadPoolExecutor().shutdown();
          assertThat(request(running, "a", () -> pool.submit(this::look)).isCancelled()).isTrue();
          assertThat(running.inFlight()).isZero();
        });
  }

  @Test
  void aDecoratorThatIsSetLateRunsInsideTheContext() {
    ThreadPoolTaskExecutor late =
        new ThreadPoolTaskExecutor() {
          private static final long serialVersionUID = 1;

          @Override
          public void afterPropertiesSet() {
            super.afterPropertiesSet();
            setTaskDecorator(
                task ->
                    () -> {
                      look();
                      task.run();
                    });
          }
        };
    with(
        ThreadPoolTaskExecutor.class,
        late,
        (pool, running) -> {
          ID.runWith("a", () -> pool.execute(this::look));
          assertThat(List.of(next(), next())).containsExactly("a", "a");
        });
  }

  @Test
  void aLazySingletonsSubscriptionKeepsNothingOfTheRequestThatMadeIt() {
    Sinks.Many<String> bus = Sinks.many().multicast().directBestEffort();
    plain
        .withBean(
            "lazy",
            reactor.core.Disposable.class,
            () -> bus.asFlux().subscribe(event -> look()),
            bean -> bean.setLazyInit(true))
        .run(
            context -> {
              RunningLifespan running = context.getBean(RunningLifespan.class);
              request(running, "a", () -> context.getBean("lazy"));
              request(running, "b", () -> bus.tryEmitNext("event"));
              assertThat(next()).isEqualTo("nobody");
              assertThat(running.inFlight()).isZero();
            });
  }

  @Test
  void anExecutorThatWaitsAsItIsDestroyedWaitsLessByAmbitsWait() {
    ThreadPoolTaskExecutor patient = new ThreadPoolTaskExecutor();
    patient.setWaitForTasksToCompleteOnShutdown(true);
    patient.setAwaitTerminationMillis(150);
    plain
        .withPropertyValues("ambit.grace-period=500ms")
        .withBean(ThreadPoolTaskExecutor.class, () -> patient)
        .run(
            context ->
                request(
                    context.getBean(RunningLifespan.class),
                    "a",
                    () -> patient.submit(() -> gate.await(1, MINUTES))));
    gate.countDown();
    assertThat(patient).extracting("awaitTerminationMillis").isEqualTo(1L);
  }

  @org.springframework.scheduling.annotation.EnableScheduling
  static class SystemJobs {
    static final CompletableFuture<String> USER = new CompletableFuture<>();

    @Bean
    ScheduledExecutorService scheduler() {
      return new org.springframework.security.concurrent
          .DelegatingSecurityContextScheduledExecutorService(
          Executors.newScheduledThreadPool(1),
          new SecurityContextImpl(new TestingAuthenticationToken("system", "")));
    }

    @Scheduled(fixedDelay = 1000)
    void job() {
      USER.complete(String.valueOf(SecurityContextHolder.getContext().getAuthentication()));
    }
  }

  @Test
  void aScheduledRunKeepsTheUserThatItsSchedulerGivesIt() {
    plain
        .withUserConfiguration(SystemJobs.class)
        .run(context -> assertThat(SystemJobs.USER.get(20, SECONDS)).contains("system"));
  }
}
