package dev.ambit.trial.libraries;

import io.r2dbc.h2.H2ConnectionFactory;
import io.r2dbc.pool.ConnectionPool;
import io.r2dbc.pool.ConnectionPoolConfiguration;
import io.r2dbc.spi.Connection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import reactor.core.publisher.Mono;
import reactor.pool.Pool;
import reactor.pool.PoolBuilder;
import reactor.pool.PooledRef;

/** Reactive pools, where one borrower's release lets the next go on. */
@SuppressWarnings("FutureReturnValueIgnored")
final class PoolRows {
  private PoolRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff(
        "reactor-pool: work on a future",
        () -> {
          Pool<String> pool = PoolBuilder.from(Mono.just("")).sizeBetween(0, 1).buildPool();
          ExecutorService threads = ExecutorRows.pool();
          return callback ->
              pool.withPoolable(
                      borrowed -> Mono.fromFuture(CompletableFuture.runAsync(callback, threads)))
                  .subscribe();
        });
    trial.source(
        "reactor-pool: a release",
        () -> {
          Pool<String> pool = PoolBuilder.from(Mono.just("")).sizeBetween(0, 1).buildPool();
          PooledRef<String> taken = pool.acquire().block();
          return new Trial.Source(
              callback -> pool.withPoolable(borrowed -> Mono.fromRunnable(callback)).subscribe(),
              () -> taken.release().block());
        });
    trial.source(
        "R2DBC's pool",
        () -> {
          ConnectionPool pool =
              new ConnectionPool(
                  ConnectionPoolConfiguration.builder(H2ConnectionFactory.inMemory("trial"))
                      .initialSize(1)
                      .maxSize(1)
                      .build());
          Connection taken = pool.create().block();
          return new Trial.Source(
              callback ->
                  Mono.usingWhen(
                          pool.create(), borrowed -> Mono.fromRunnable(callback), Connection::close)
                      .subscribe(),
              () -> Mono.from(taken.close()).block());
        });
  }
}
