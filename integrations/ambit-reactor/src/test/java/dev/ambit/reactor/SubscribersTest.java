package dev.ambit.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.retry.Retry;

class SubscribersTest {
  static final ContextVar<String> ID = ContextVar.withDefault("id", "nobody");
  static final ThreadLocal<String> LOGGED = new ThreadLocal<>();
  final Bridge<?, ?> bridge = Bridges.of(LOGGED);
  final List<String> seen = new CopyOnWriteArrayList<>();

  @BeforeEach
  void install() {
    AmbitReactor.install();
    Bridges.register(bridge);
  }

  @AfterEach
  void clean() {
    Bridges.unregister(bridge);
  }

  void look(Object element) {
    seen.add(ID.get() + " " + LOGGED.get());
  }

  static void as(String id, Runnable work) {
    Context.empty()
        .with(ID, id)
        .run(
            () -> {
              LOGGED.set(id);
              work.run();
            });
  }

  @Test
  void operatorsAndLambdasSeeTheirSubscribersStateWhoeverEmits() {
    Sinks.Many<String> sink = Sinks.many().multicast().directBestEffort();
    as("a", () -> sink.asFlux().doOnNext(this::look).subscribe(this::look));
    sink.asFlux().subscribe(this::look);
    as("c", () -> sink.asFlux().parallel(2).subscribe(this::look));
    as(
        "b",
        () -> {
          sink.tryEmitNext("x").orThrow();
          look("after");
        });
    assertThat(seen).containsExactly("a a", "a a", "nobody null", "c c", "b b");
  }

  @Test
  void aSharedPipelineThatTransformReturnsAgainAndAgainDoesNotGrow() {
    for (Flux<?> shared :
        List.of(
            Flux.just(1).hide().retryWhen(reactor.util.retry.Retry.max(1)),
            Flux.just(1).hide().publish(inner -> inner),
            Flux.just(1).hide().switchOnFirst((first, all) -> all),
            Flux.just(1).hide().window(1),
            Flux.just(1).hide().cache())) {
      Flux<?> last = shared;
      for (int i = 0; i < 20_000; i++) {
        Flux<?> earlier = last;
        last = Flux.just(0).transform(unused -> earlier);
      }
      assertThat(last.blockFirst()).isNotNull();
    }
    Mono<Integer> retrying = Mono.just(1).hide().retryWhen(reactor.util.retry.Retry.max(1));
    assertThat(
            IntStream.range(0, 20_000)
                .map(i -> Mono.just(0).transform(unused -> retrying).block())
                .sum())
        .isEqualTo(20_000);
  }

  @Test
  void eachGroupSeesItsOwnValues() {
    Flux.just("a", "b", "a", "b")
        .groupBy(x -> x)
        .flatMap(
            group ->
                group
                    .doOnNext(x -> seen.add(ID.get()))
                    .contextWrite(AmbitReactor.with(ID, group.key())))
        .contextWrite(AmbitReactor.with(ID, "outer"))
        .blockLast();
    assertThat(seen).containsExactly("a", "b", "a", "b");
  }

  /** Applies a function to an inner publisher of the source. */
  interface Nesting extends BiFunction<Flux<Integer>, Function<Flux<?>, Flux<Object>>, Flux<?>> {}

  static Stream<Named<Nesting>> nestings() {
    return Stream.of(
        Named.of("window", (source, inner) -> source.window(2).flatMap(inner)),
        Named.of("windowUntil", (source, inner) -> source.windowUntil(x -> x == 2).flatMap(inner)),
        Named.of(
            "windowTimeout",
            (source, inner) -> source.windowTimeout(2, Duration.ofHours(1)).flatMap(inner)),
        Named.of(
            "fair windowTimeout",
            (source, inner) -> source.windowTimeout(2, Duration.ofHours(1), true).flatMap(inner)),
        Named.of("groups of rails", (source, inner) -> source.parallel(2).groups().flatMap(inner)),
        Named.of(
            "groupJoin",
            (source, inner) ->
                Flux.just(0)
                    .concatWith(Flux.never())
                    .groupJoin(source, x -> Flux.never(), x -> Flux.never(), (x, group) -> group)
                    .flatMap(inner)),
        Named.of("publish", (source, inner) -> source.publish(inner)),
        Named.of(
            "Mono.publish",
            (source, inner) -> source.next().publish(one -> inner.apply(one.flux()).next()).flux()),
        Named.of(
            "switchOnFirst",
            (source, inner) -> source.switchOnFirst((first, all) -> inner.apply(all))),
        Named.of(
            "repeatWhen",
            (source, inner) -> source.take(1).repeatWhen(signals -> inner.apply(signals).hide())),
        Named.of(
            "retryWhen",
            (source, inner) ->
                source
                    .map(x -> Integer.valueOf("x" + x))
                    .retryWhen(Retry.from(signals -> inner.apply(signals).hide()))));
  }

  @ParameterizedTest
  @MethodSource("nestings")
  void anInnerPublishersOperatorsSeeWhatIsWrittenBelowThem(Nesting nesting) {
    Sinks.Many<Integer> sink = Sinks.many().multicast().directBestEffort();
    Disposable subscription =
        nesting
            .apply(
                sink.asFlux(),
                inner ->
                    inner
                        .<Object>map(x -> seen.add(ID.get()))
                        .contextWrite(AmbitReactor.with(ID, "inner")))
            .contextWrite(AmbitReactor.with(ID, "outer"))
            .subscribe();
    List.of(1, 2, 3, 4).forEach(sink::tryEmitNext);
    subscription.dispose();
    assertThat(seen).containsOnly("inner");
  }

  @Test
  void aSubscriptionThatALibraryMakesKeepsNothingOfTheRequest() {
    Sinks.Many<String> sink = Sinks.many().multicast().directBestEffort();
    as(
        "a",
        () ->
            JdkFlowAdapter.publisherToFlowPublisher(sink.asFlux().doOnNext(this::look))
                .subscribe(
                    org.reactivestreams.FlowAdapters.toFlowSubscriber(
                        new BaseSubscriber<String>() {})));
    as("b", () -> sink.tryEmitNext("x").orThrow());
    assertThat(seen).containsExactly("nobody null");
  }
}
