package dev.ambit.trial.libraries;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;
import io.reactivex.rxjava3.core.Completable;
import io.reactivex.rxjava3.processors.PublishProcessor;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.PublishSubject;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.operators.multi.processors.BroadcastProcessor;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/** Futures, caches and reactive libraries. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue"})
final class SourceRows {
  private SourceRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.source(
        "Guava: `SettableFuture`",
        () -> {
          SettableFuture<String> future = SettableFuture.create();
          return new Trial.Source(
              callback -> future.addListener(callback, MoreExecutors.directExecutor()),
              () -> future.set(""));
        });
    trial.source(
        "Guava: `Futures.transform` on a pool",
        () -> {
          SettableFuture<String> future = SettableFuture.create();
          Executor pool = ExecutorRows.pool();
          return new Trial.Source(
              callback ->
                  Futures.transform(
                      future,
                      value -> {
                        callback.run();
                        return value;
                      },
                      pool),
              () -> future.set(""));
        });
    trial.handOff(
        "Caffeine: an async load",
        () -> {
          AsyncCache<Object, Object> cache =
              Caffeine.newBuilder().maximumSize(10).executor(ExecutorRows.pool()).buildAsync();
          return callback ->
              cache.get(
                  new Object(),
                  key -> {
                    callback.run();
                    return key;
                  });
        });
    rxJava(trial);
    reactor(trial);
    trial.source(
        "Mutiny: `memoize`",
        () -> {
          CompletableFuture<String> value = new CompletableFuture<>();
          Uni<String> memoized = Uni.createFrom().completionStage(value).memoize().indefinitely();
          return new Trial.Source(
              callback -> memoized.subscribe().with(item -> callback.run()),
              () -> value.complete(""));
        });
    trial.source(
        "Mutiny: `BroadcastProcessor`",
        () -> {
          BroadcastProcessor<String> processor = BroadcastProcessor.create();
          return new Trial.Source(
              callback -> processor.subscribe().with(item -> callback.run()),
              () -> processor.onNext(""));
        });
    trial.handOff(
        "Mutiny: `emitOn`",
        () -> {
          Executor pool = ExecutorRows.pool();
          return callback ->
              Uni.createFrom().item("").emitOn(pool).subscribe().with(item -> callback.run());
        });
  }

  private static void rxJava(Trial trial) throws Exception {
    trial.source(
        "RxJava 3: a `Subject`",
        () -> {
          PublishSubject<String> subject = PublishSubject.create();
          return new Trial.Source(
              callback -> subject.subscribe(item -> callback.run()), () -> subject.onNext(""));
        });
    trial.source(
        "RxJava 3: `share` and `observeOn`",
        () -> {
          PublishProcessor<String> processor = PublishProcessor.create();
          var shared = processor.share();
          return new Trial.Source(
              callback -> shared.observeOn(Schedulers.single()).subscribe(item -> callback.run()),
              () -> processor.onNext(""));
        });
    trial.handOff(
        "RxJava 3: a `Subject` as a queue of work",
        () -> {
          PublishSubject<Runnable> work = PublishSubject.create();
          work.subscribe(Runnable::run);
          return work::onNext;
        });
    trial.handOff(
        "RxJava 3: `subscribeOn`",
        () ->
            callback ->
                Completable.fromRunnable(callback).subscribeOn(Schedulers.io()).subscribe());
    trial.handOff(
        "RxJava 3: a scheduler made from an executor",
        () -> Schedulers.from(ExecutorRows.pool()).createWorker()::schedule);
    trial.source(
        "RxJava 2: a `Subject`",
        () -> {
          var subject = io.reactivex.subjects.PublishSubject.<String>create();
          return new Trial.Source(
              callback -> subject.subscribe(item -> callback.run()), () -> subject.onNext(""));
        });
  }

  private static void reactor(Trial trial) throws Exception {
    trial.source(
        "Reactor: `Mono.cache`",
        () -> {
          CompletableFuture<String> value = new CompletableFuture<>();
          Mono<String> cached = Mono.fromFuture(value).cache();
          return new Trial.Source(
              callback -> cached.map(String::trim).subscribe(item -> callback.run()),
              () -> value.complete(""));
        });
    trial.source(
        "Reactor: a sink",
        () -> {
          Sinks.Many<String> sink = Sinks.many().multicast().onBackpressureBuffer();
          return new Trial.Source(
              callback -> sink.asFlux().subscribe(item -> callback.run()),
              () -> sink.tryEmitNext("").orThrow());
        });
    trial.handOff(
        "Reactor: `subscribeOn`",
        () -> {
          Scheduler elastic = reactor.core.scheduler.Schedulers.newBoundedElastic(1, 10, "elastic");
          return callback -> Mono.fromRunnable(callback).subscribeOn(elastic).subscribe();
        });
    trial.handOff(
        "Reactor: `Mono.delay`",
        () -> callback -> Mono.delay(Duration.ofMillis(1)).subscribe(tick -> callback.run()));
    trial.handOff(
        "Reactor: a trampolining scheduler",
        () ->
            reactor.core.scheduler.Schedulers.fromExecutor(ExecutorRows.pool(), true).createWorker()
                ::schedule);
  }
}
