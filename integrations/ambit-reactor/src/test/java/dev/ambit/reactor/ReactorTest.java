package dev.ambit.reactor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Threads;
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
import org.junit.jupiter.api.Test;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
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
}
