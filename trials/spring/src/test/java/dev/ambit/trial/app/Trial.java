package dev.ambit.trial.app;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ambit.testing.Threads;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.concurrent.DelegatingSecurityContextExecutorService;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** The table of set-ups. It prints a line for each row, by the name that the manual gives it. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Trial {
  private static final String LIGHT = "spring.main.lazy-initialization=true";

  private Trial() {}

  public static void main(String[] args) {
    try {
      bootsOwnExecutor();
      asyncOn("an unrelated `ExecutorService` bean", ExecutorSetUps.Unrelated.class);
      asyncOn("a scheduler bean", ExecutorSetUps.OnlyAScheduler.class);
      asyncOn("an `AsyncConfigurer`", ExecutorSetUps.Configurer.class);
      try (Driver driver =
          new Driver(
              List.of(ExecutorSetUps.OfEveryType.class, Listeners.class, Failures.class),
              "ambit.task-executors.strict-futures=true")) {
        executors(driver);
        results(driver);
        futures(driver);
        pipelines(driver);
        units(driver);
        driver.bean(Failures.class).tryEach(driver);
      }
      System.exit(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private static void bootsOwnExecutor() throws Exception {
    Round round;
    try (Driver driver = new Driver(List.of(), "ambit.toolbar.enabled=true")) {
      Services services = driver.bean(Services.class);
      driver.handOff("`@Async` on Boot's executor", services::later);
      driver.result("A `Callable` on Boot's executor", "callable");
      outgoingCalls(driver, services);

      round = Round.begin();
      try (Connection connection = driver.bean(DataSource.class).getConnection()) {
        round.verdict.require(
            driver.bean(MeterRegistry.class).find("jdbc.connections.active").gauges().stream()
                .anyMatch(gauge -> gauge.value() == 1),
            "no active connection");
      }
      driver.finish("Actuator's pool figures, with the toolbar on", round, 0);

      round = Round.begin();
      round.verdict.require(driver.open("/open").read() == 'd', "the stream did not open");
    }
    Basket.OPEN.set(0);
    round.verdict.print("Shutdown, with an `SseEmitter` open");
  }

  private static void outgoingCalls(Driver driver, Services services) throws Exception {
    RestClient client =
        driver
            .bean(RestClient.Builder.class)
            .requestInterceptor(
                (request, body, next) -> {
                  if (RequestContextHolder.getRequestAttributes()
                      instanceof ServletRequestAttributes incoming) {
                    request
                        .getHeaders()
                        .add("X-Forwarded-Caller", incoming.getRequest().getHeader("X-Caller"));
                  }
                  return next.execute(request, body);
                })
            .build();
    Round round = Round.begin();
    for (String caller : List.of("a", "b")) {
      driver.as(
          caller,
          () ->
              services.later(
                  () -> {
                    Threads.pass(round.answered);
                    String sent =
                        client
                            .get()
                            .uri("http://" + driver.address + "/echo")
                            .retrieve()
                            .body(String.class)
                            .toLowerCase(Locale.ROOT);
                    round.verdict.require(
                        sent.contains("x-forwarded-caller=" + caller)
                            && sent.contains(Seen.traceOf(caller)),
                        sent);
                    round.probed.release();
                  }));
    }
    round.answered.countDown();
    driver.finish("A call made in `@Async` keeps the trace, and forwards a header", round, 2);

    Tracer tracer = driver.bean(Tracer.class);
    Round byHand = Round.begin();
    driver.as(
        "a",
        () -> {
          Span span = tracer.nextSpan().start();
          try (Tracer.SpanInScope scope = tracer.withSpan(span)) {
            services.later(
                () -> {
                  Span seen = tracer.currentSpan();
                  byHand.verdict.require(
                      seen != null && seen.context().spanId().equals(span.context().spanId()),
                      "another span");
                  byHand.probed.release();
                });
          }
        });
    driver.finish("A span opened by hand", byHand, 1);
  }

  private static void asyncOn(String name, Class<?> setUp) throws Exception {
    try (Driver driver = new Driver(List.of(setUp), LIGHT)) {
      driver.handOff("`@Async` beside " + name, driver.bean(Services.class)::later);
    }
  }

  /** Each bean is asked for by the class that it has without Ambit. */
  private static void executors(Driver driver) throws Exception {
    ExecutorService single = driver.bean("single", ExecutorService.class);
    ThreadPoolExecutor jdkPool = driver.bean("jdkPool", ThreadPoolExecutor.class);
    ThreadPoolExecutor ranking = driver.bean("ranking", ThreadPoolExecutor.class);
    Map<String, Executor> beans = new LinkedHashMap<>();
    beans.put(
        "A `ThreadPoolTaskExecutor` bean", driver.bean("springPool", ThreadPoolTaskExecutor.class));
    beans.put("A `ThreadPoolExecutor` bean", jdkPool);
    beans.put("A bean of your own subclass of it", driver.bean(ExecutorSetUps.Counting.class));
    beans.put("A `ForkJoinPool` bean", driver.bean(ForkJoinPool.class));
    beans.put("A lambda as an `Executor` bean", driver.bean("lambda", Executor.class));
    beans.put("A `ConcurrentTaskExecutor` bean", driver.bean(ConcurrentTaskExecutor.class));
    beans.put(
        "Spring Security's executor wrapper as a bean",
        driver.bean("secured", DelegatingSecurityContextExecutorService.class));
    beans.put(
        "An executor from a `FactoryBean`", driver.bean("factoryMade", ThreadPoolExecutor.class));
    beans.put(
        "An executor bean of a final class, called directly",
        driver.bean(ExecutorSetUps.Sealed.class));
    for (Map.Entry<String, Executor> bean : beans.entrySet()) {
      driver.handOff(bean.getKey(), probe -> bean.getValue().execute(probe));
    }
    driver.handOff("`@Async` on that bean", driver.bean(Services.class)::onSealed);
    driver.handOff(
        "`submit` on an `ExecutorService` bean", probe -> single.submit(Executors.callable(probe)));
    driver.handOff(
        "A completion service over one",
        probe -> new ExecutorCompletionService<>(jdkPool).submit(probe, 1));
    driver.handOff(
        "`CompletableFuture.runAsync` on one", probe -> CompletableFuture.runAsync(probe, single));
    driver.handOff(
        "A pool bean whose comparator casts its tasks",
        probe -> ranking.execute(new ExecutorSetUps.Ranked(1, probe)));
    driver.handOff(
        "An event multicaster's executor",
        probe ->
            driver
                .bean("events", SimpleApplicationEventMulticaster.class)
                .multicastEvent(new PayloadApplicationEvent<>(probe, probe)));
    for (String name : List.of("taskScheduler", "simpleTimers")) {
      TaskScheduler timers = driver.bean(name, TaskScheduler.class);
      driver.handOff(
          "A one-shot task of a `" + ClassUtils.getUserClass(timers).getSimpleName() + "`",
          probe -> {
            timers.schedule(probe, Instant.now().plusSeconds(3600)).cancel(false);
            timers.schedule(probe, Instant.now().plusMillis(5));
          });
    }
    ScheduledThreadPoolExecutor jdkTimers =
        driver.bean("jdkTimers", ScheduledThreadPoolExecutor.class);
    driver.handOff(
        "A one-shot task of a `ScheduledExecutorService` bean",
        probe -> jdkTimers.schedule(probe, 5, MILLISECONDS));
    ExecutorSetUps.Serial serial = new ExecutorSetUps.Serial(single);
    driver.handOff("An executor with its own queue, over a bean", probe -> serial.execute(probe));
    driver.handOff("The common pool", probe -> ForkJoinPool.commonPool().execute(probe));
  }

  private static void results(Driver driver) throws Exception {
    driver.result("A `Callable` beside executor beans", "callable");
    driver.result("A `WebAsyncTask` with its own executor", "task");
    driver.result("A `StreamingResponseBody`", "stream");
    driver.result("An emitter's `onCompletion`", "emitter");
    driver.result("The ASYNC dispatch", "dispatch");
    driver.result("The error page after a `DeferredResult` times out", "timeout");
    driver.result("A request that calls `startAsync()` and throws", "throw");
    driver.result("A `Mono` that a controller returns", "mono");
    driver.result("A suspending controller", "suspend");
    driver.result("A `Flow` that a controller returns", "flow");
  }

  private static void futures(Driver driver) throws Exception {
    Services services = driver.bean(Services.class);
    Runnable complete = () -> Services.loading.complete("loaded");
    Services.loading = new CompletableFuture<>();
    driver.shared(
        "A stage of a `@Cacheable` future",
        probe -> services.cached("one").thenRun(probe),
        complete);
    Services.loading = new CompletableFuture<>();
    ExecutorService single = driver.bean("single", ExecutorService.class);
    driver.shared(
        "An async stage of one with `sync = true`",
        probe ->
            services
                .cachedOnce("two")
                .thenRunAsync(probe, driver.bean("springPool", Executor.class)),
        complete);
    CountDownLatch loaded = new CountDownLatch(1);
    driver.shared(
        "A stage of an `@Async` future",
        probe -> services.load(loaded).thenRun(probe),
        loaded::countDown);

    CompletableFuture<String> done = CompletableFuture.completedFuture("done");
    driver.handOff(
        "An async stage of a plain future that is complete",
        probe -> done.thenRunAsync(probe, single));
    CompletableFuture<String> pending = new CompletableFuture<>();
    driver.shared(
        "An async stage of one that another request completes",
        probe -> pending.thenRunAsync(probe, single),
        () -> pending.complete("done"));
    CompletableFuture<String> strict = new CompletableFuture<>();
    driver.shared(
        "The same on a `ThreadPoolTaskExecutor`, with `strict-futures`",
        probe -> strict.thenRunAsync(probe, driver.bean("springPool", Executor.class)),
        () -> strict.complete("done"));
    CountDownLatch supplied = new CountDownLatch(1);
    AtomicReference<CompletableFuture<Void>> first = new AtomicReference<>();
    driver.shared(
        "A stage of one that another request's task completes",
        probe ->
            first
                .updateAndGet(
                    known ->
                        known != null
                            ? known
                            : CompletableFuture.runAsync(() -> Threads.pass(supplied), single))
                .thenRun(probe),
        supplied::countDown);
  }

  private static void pipelines(Driver driver) throws Exception {
    driver.handOff(
        "An operator on a Reactor scheduler",
        probe -> Mono.fromRunnable(probe).subscribeOn(Schedulers.boundedElastic()).subscribe());
    driver.handOff(
        "A `subscribe` lambda",
        probe ->
            Mono.delay(Duration.ofMillis(5))
                .publishOn(Schedulers.boundedElastic())
                .subscribe(tick -> probe.run()));
    WebClient client = driver.bean(WebClient.Builder.class).build();
    driver.handOff(
        "An operator after `WebClient`",
        probe ->
            client
                .get()
                .uri("http://" + driver.address + "/echo")
                .retrieve()
                .toBodilessEntity()
                .doOnNext(reply -> probe.run())
                .subscribe());
    Sinks.Many<String> sink = Sinks.many().multicast().directBestEffort();
    driver.shared(
        "An operator below a sink that another request emits to",
        probe -> sink.asFlux().doOnNext(element -> probe.run()).next().subscribe(),
        () -> sink.tryEmitNext("x").orThrow());
    Sinks.One<String> source = Sinks.one();
    Mono<String> cached = source.asMono().cache();
    driver.shared(
        "A subscriber of `Mono.cache`",
        probe -> cached.subscribe(element -> probe.run()),
        () -> source.tryEmitValue("x").orThrow());
  }

  @SuppressWarnings("unchecked")
  private static void units(Driver driver) throws Exception {
    Listeners.scheduling = true;
    driver.units("A `@Scheduled` run", Listeners.RUNS::add);
    Listeners.scheduling = false;
    AtomicReference<Future<?>> periodic = new AtomicReference<>();
    Listeners listeners = driver.bean(Listeners.class);
    Round.begin();
    driver.as(
        "c",
        () ->
            periodic.set(
                driver
                    .bean("jdkTimers", ScheduledExecutorService.class)
                    .scheduleWithFixedDelay(listeners::runIfAsked, 5, 20, MILLISECONDS)));
    driver.units("A run of a periodic task that a request started", Listeners.RUNS::add);
    periodic.get().cancel(false);
    driver.units(
        "A `@JmsListener` message",
        caller -> driver.bean(JmsTemplate.class).convertAndSend("orders", caller));
    driver.units(
        "A `@KafkaListener` message",
        caller -> driver.bean(KafkaTemplate.class).send(System.getProperty("trial.topic"), caller));
    driver.socket("A WebSocket message", "/socket", "", message -> message);
    driver.socket(
        "A STOMP message",
        "/stomp",
        "CONNECT\naccept-version:1.2\n\n\0",
        message -> "SEND\ndestination:/app/orders\n\n" + message + "\0");
  }
}
