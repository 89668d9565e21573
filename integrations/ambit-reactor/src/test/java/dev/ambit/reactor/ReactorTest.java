package dev.ambit.reactor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.micrometer.AccessorBridge;
import dev.ambit.scope.Scopes;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Threads;
import io.micrometer.context.ContextRegistry;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.reactivestreams.Publisher;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

class ReactorTest {
  static final ContextVar<String> ID = ContextVar.withDefault("id", "nobody");

  @BeforeAll
  static void install() {
    AmbitReactor.install();
  }

  @Test
  void everySchedulerSeesTheSubscribersValuesAndKeepsNone() {
    ExecutorService executor = Executors.newSingleThreadExecutor();
    for (Scheduler scheduler :
        List.of(
            Schedulers.parallel(),
            Schedulers.boundedElastic(),
            Schedulers.single(),
            Schedulers.fromExecutorService(executor))) {
      Mono<String> pipeline =
          Mono.fromCallable(ID::get)
              .subscribeOn(scheduler)
              .delayElement(Duration.ofMillis(1))
              .publishOn(scheduler)
              .map(first -> first + " " + ID.get());
      assertThat(ID.callWith("blocking", () -> pipeline.blockOptional()).orElseThrow())
          .isEqualTo("blocking blocking");
      assertThat(pipeline.contextWrite(AmbitReactor.with(ID, "written")).toFuture().join())
          .isEqualTo("written written");
      assertThat(pipeline.block()).isEqualTo("nobody nobody");
    }
    executor.shutdown();
  }

  @Test
  void subscribersOfASharedSourceSeeTheirOwnValuesNotTheEmitters() {
    Sinks.Many<String> sink = Sinks.many().multicast().directBestEffort();
    CompletableFuture<String> future = new CompletableFuture<>();
    Flux<String> shared = sink.asFlux().share();
    List<CompletableFuture<String>> seen =
        Stream.of(sink.asFlux(), shared, shared, Mono.fromFuture(future).flux())
            .map(
                source ->
                    source
                        .map(element -> ID.get())
                        .next()
                        .contextWrite(AmbitReactor.with(ID, "subscriber"))
                        .toFuture())
            .toList();
    ID.runWith(
        "emitter",
        () -> {
          assertThat(sink.tryEmitNext("x").isSuccess() && future.complete("x")).isTrue();
          assertThat(ID.get()).isEqualTo("emitter");
        });
    assertThat(seen).map(CompletableFuture::join).containsOnly("subscriber");
  }

  @Test
  void aServerWithOneIoThreadKeepsRequestsApartAndEndsCancelledOnes() throws Exception {
    Queue<String> closed = new ConcurrentLinkedQueue<>();
    Supplier<Object> component =
        () -> Scopes.CURRENT.get().get("request", "id", ID::get, closed::add);
    HttpHandler handler =
        (request, response) -> {
          Flux<Long> ticks =
              request.getPath().value().equals("/endless")
                  ? Flux.interval(Duration.ofMillis(5))
                  : Mono.delay(Duration.ofMillis(20)).flux();
          return response
              .writeAndFlushWith(
                  ticks.map(
                      tick ->
                          Mono.just(
                              response
                                  .bufferFactory()
                                  .wrap((ID.get() + " " + component.get()).getBytes(UTF_8)))))
              .contextWrite(AmbitReactor.with(ID, request.getPath().value()));
        };
    RunningLifespan running =
        Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build().start();
    LoopResources loop = LoopResources.create("io", 1, true);
    DisposableServer server =
        HttpServer.create()
            .host("127.0.0.1")
            .runOn(loop, false)
            .handle(new ReactorHttpHandlerAdapter(new AmbitHttpHandler(handler, running)))
            .bindNow();
    HttpClient client = HttpClient.newHttpClient();
    Function<String, HttpRequest> get =
        path ->
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path)).build();
    try {
      assertThat(
              Threads.race(
                  16,
                  number ->
                      client
                          .send(get.apply("/" + number), HttpResponse.BodyHandlers.ofString())
                          .body()))
          .isEqualTo(
              IntStream.range(0, 16).mapToObj(number -> "/" + number + " /" + number).toList());
      try (InputStream body =
          client.send(get.apply("/endless"), HttpResponse.BodyHandlers.ofInputStream()).body()) {
        assertThat(body.read()).isEqualTo('/');
      }
      await().until(() -> running.inFlight() == 0);
      assertThat(closed).hasSize(17).doesNotHaveDuplicates().contains("/endless");
      assertThat(loop.onServer(false).submit(Context::capture).get()).isEqualTo(Context.empty());
      running.close();
      assertThat(
              client.send(get.apply("/late"), HttpResponse.BodyHandlers.discarding()).statusCode())
          .isEqualTo(503);
    } finally {
      server.disposeNow();
      loop.dispose();
    }
  }

  static Stream<Named<Function<Flux<String>, Publisher<String>>>> sharingOperators() {
    Duration hour = Duration.ofHours(1);
    return Stream.of(
        Named.of("Mono.cache", source -> source.next().cache()),
        Named.of("Mono.cache for a time", source -> source.next().cache(hour)),
        Named.of("cacheInvalidateIf", source -> source.next().cacheInvalidateIf(value -> false)),
        Named.of(
            "cacheInvalidateWhen",
            source -> source.next().cacheInvalidateWhen(value -> Mono.never())),
        Named.of("Mono.share", source -> source.next().share()),
        Named.of("shareNext", Flux::shareNext),
        Named.of("share", Flux::share),
        Named.of("Flux.cache", Flux::cache),
        Named.of("replay", source -> source.replay(1).refCount()),
        Named.of("refCount with a grace period", source -> source.publish().refCount(1, hour)),
        Named.of(
            "connect",
            source -> {
              ConnectableFlux<String> shared = source.publish();
              shared.connect();
              return shared;
            }));
  }

  @ParameterizedTest
  @MethodSource("sharingOperators")
  void eachSubscriberOfACachedOrSharedSourceSeesItsOwnValues(
      Function<Flux<String>, Publisher<String>> operator) {
    for (boolean fails : List.of(false, true)) {
      CompletableFuture<String> answer = new CompletableFuture<>();
      Publisher<String> shared = operator.apply(Mono.fromFuture(answer).flux());
      Flux<String> read =
          Flux.from(shared).map(element -> ID.get()).onErrorResume(failure -> Mono.just(ID.get()));
      List<CompletableFuture<String>> seen =
          Stream.of(
                  read.contextWrite(AmbitReactor.with(ID, "first")),
                  read.contextWrite(AmbitReactor.with(ID, "second")),
                  read)
              .map(subscriber -> subscriber.next().toFuture())
              .toList();
      assertThat(
              fails
                  ? answer.completeExceptionally(new ArithmeticException())
                  : answer.complete("x"))
          .isTrue();
      assertThat(seen).map(CompletableFuture::join).containsExactly("first", "second", "nobody");
    }
  }

  @Test
  void aSharedSourceIsFoundBehindAnotherLibrarysHook() {
    Hooks.resetOnEachOperator();
    Hooks.onEachOperator("tracing", Operators.lift((operator, subscriber) -> subscriber));
    AmbitReactor.install();
    try {
      eachSubscriberOfACachedOrSharedSourceSeesItsOwnValues(source -> source.next().cache());
    } finally {
      Hooks.resetOnEachOperator("tracing");
    }
  }

  @Test
  void whatAnOperatorWritesToBridgedStateDoesNotStayOnASharedThread() throws Exception {
    ThreadLocal<String> mdc = new ThreadLocal<>();
    Bridge<?, ?> bridge =
        AccessorBridge.of(
            new ContextRegistry()
                .registerThreadLocalAccessor("mdc", mdc)
                .getThreadLocalAccessors()
                .get(0));
    ExecutorService loop = Executors.newSingleThreadExecutor();
    Bridges.register(bridge);
    try {
      Mono<Void> request =
          Mono.<Void>fromRunnable(() -> mdc.set(ID.get()))
              .contextWrite(AmbitReactor.with(ID, "first"));
      assertThat(
              loop.submit(
                      () -> {
                        request.subscribe();
                        return mdc.get();
                      })
                  .get())
          .isNull();
    } finally {
      Bridges.unregister(bridge);
      loop.shutdown();
    }
  }
}
