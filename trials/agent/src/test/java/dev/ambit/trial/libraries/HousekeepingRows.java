package dev.ambit.trial.libraries;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.vertx.core.Vertx;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.time.Duration;
import java.util.concurrent.Executors;
import javax.sql.DataSource;
import org.apache.pekko.actor.ActorSystem;
import org.h2.jdbcx.JdbcDataSource;

/** Work that a shared object goes on doing after the request that made it. */
final class HousekeepingRows {
  private HousekeepingRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.housekeeping("HikariCP renews a connection", HousekeepingRows::hikari);
    trial.housekeeping(
        "Caffeine's scheduled expiry",
        probe -> {
          Cache<String, String> cache =
              Caffeine.newBuilder()
                  .expireAfterWrite(Duration.ofMillis(300))
                  .scheduler(
                      Scheduler.forScheduledExecutorService(
                          Executors.newSingleThreadScheduledExecutor()))
                  .<String, String>removalListener((key, value, cause) -> probe.run())
                  .build();
          cache.put("key", "value");
          return cache;
        });
    trial.housekeeping(
        "A Netty timer that sets itself again",
        probe -> {
          io.netty.util.Timer timer = new io.netty.util.HashedWheelTimer(5, MILLISECONDS);
          timer.newTimeout(
              timeout -> {
                probe.run();
                timer.newTimeout(timeout.task(), 10, MILLISECONDS);
              },
              1,
              MILLISECONDS);
          return timer;
        });
    trial.housekeeping(
        "Pekko's periodic timer",
        probe -> {
          ActorSystem system = ActorSystem.create();
          Duration period = Duration.ofMillis(50);
          return (AutoCloseable)
              system.scheduler().scheduleWithFixedDelay(period, period, probe, system.dispatcher())
                  ::cancel;
        });
    trial.housekeeping(
        "Vert.x's periodic timer",
        probe -> {
          Vertx vertx = Vertx.vertx();
          vertx.setPeriodic(50, id -> probe.run());
          return (AutoCloseable) vertx::close;
        });
    trial.housekeeping(
        "RxJava's periodic worker",
        probe ->
            (AutoCloseable)
                Schedulers.io().createWorker().schedulePeriodically(probe, 50, 50, MILLISECONDS)
                    ::dispose);
  }

  private static HikariDataSource hikari(Runnable probe) throws Exception {
    JdbcDataSource database = new JdbcDataSource();
    database.setURL("jdbc:h2:mem:");
    HikariConfig config =
        new HikariConfig() {
          /** Hikari would raise so short a lifetime to half a minute. */
          @Override
          public void validate() {
            super.validate();
            setMaxLifetime(500);
          }
        };
    config.setMaximumPoolSize(1);
    config.setDataSource(
        (DataSource)
            Proxy.newProxyInstance(
                Trial.class.getClassLoader(),
                new Class<?>[] {DataSource.class},
                (self, method, arguments) -> {
                  if (method.getName().equals("getConnection")) {
                    probe.run();
                  }
                  return method.invoke(database, arguments);
                }));
    HikariDataSource pool = new HikariDataSource(config);
    try (Connection connection = pool.getConnection()) {
      connection.isValid(1);
    }
    return pool;
  }
}
