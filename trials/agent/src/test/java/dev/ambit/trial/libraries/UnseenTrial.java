package dev.ambit.trial.libraries;

import bolts.Task;
import bolts.TaskCompletionSource;
import com.codahale.metrics.ConsoleReporter;
import com.codahale.metrics.MetricRegistry;
import com.pivovarit.collectors.ParallelCollectors;
import com.twitter.util.FuturePools;
import feign.AsyncFeign;
import feign.RequestLine;
import jakarta.ws.rs.client.Client;
import jakarta.ws.rs.client.ClientBuilder;
import jakarta.ws.rs.client.InvocationCallback;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kong.unirest.core.Unirest;
import net.engio.mbassy.bus.MBassador;
import net.engio.mbassy.listener.Handler;
import net.engio.mbassy.listener.Listener;
import net.engio.mbassy.listener.References;
import net.jodah.expiringmap.ExpiringMap;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.SleepingMillisIdleStrategy;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecuteResultHandler;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.mina.core.service.IoHandlerAdapter;
import org.apache.mina.transport.socket.nio.NioSocketConnector;
import org.cache2k.Cache;
import org.cache2k.Cache2kBuilder;
import org.greenrobot.eventbus.EventBus;
import org.greenrobot.eventbus.Subscribe;
import org.greenrobot.eventbus.ThreadMode;
import org.jdeferred.impl.DefaultDeferredManager;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDataMap;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;

/** Libraries that were chosen once the agent's rules were final. Give none of them a rule. */
@SuppressWarnings({"FutureReturnValueIgnored", "ReturnValueIgnored"})
public final class UnseenTrial {
  private UnseenTrial() {}

  public static void main(String[] arguments) {
    Trial.run(
        UnseenTrial::futures,
        UnseenTrial::clients,
        UnseenTrial::dispatchers,
        UnseenTrial::housekeeping);
  }

  private static String run(Runnable callback) {
    callback.run();
    return "";
  }

  private static void futures(Trial trial) throws Exception {
    trial.handOff(
        "Vavr: `Future.of`", () -> callback -> io.vavr.concurrent.Future.of(() -> run(callback)));
    trial.handOff("JDeferred: `when`", () -> new DefaultDeferredManager()::when);
    trial.handOff(
        "Twitter Util: a `FuturePool`",
        () -> callback -> FuturePools.unboundedPool().apply(() -> run(callback)));
    trial.source(
        "Bolts: a continuation",
        () -> {
          TaskCompletionSource<String> source = new TaskCompletionSource<>();
          return new Trial.Source(
              callback ->
                  source.getTask().continueWith(done -> run(callback), Task.BACKGROUND_EXECUTOR),
              () -> source.setResult(""));
        });
    trial.handOff(
        "Parallel Collectors",
        () -> {
          ExecutorService pool = ExecutorRows.pool();
          return callback ->
              Stream.of(callback)
                  .collect(
                      ParallelCollectors.parallel(UnseenTrial::run, Collectors.toList(), pool, 2));
        });
    trial.handOff(
        "cache2k: `loadAll`",
        () -> {
          Cache<Runnable, String> cache =
              Cache2kBuilder.of(Runnable.class, String.class).loader(UnseenTrial::run).build();
          return callback -> cache.loadAll(java.util.List.of(callback));
        });
  }

  interface Service {
    @RequestLine("GET /")
    CompletableFuture<String> get();
  }

  private static void clients(Trial trial) throws Exception {
    URI uri = ClientRows.serve();
    trial.handOff(
        "Feign: an asynchronous call's decoder",
        () ->
            callback ->
                AsyncFeign.builder()
                    .decoder((response, type) -> run(callback))
                    .target(Service.class, uri.toString())
                    .get());
    trial.handOff(
        "Jersey: an `InvocationCallback`",
        () -> {
          Client client = ClientBuilder.newClient();
          return callback ->
              client
                  .target(uri)
                  .request()
                  .async()
                  .get(
                      new InvocationCallback<String>() {
                        @Override
                        public void completed(String body) {
                          callback.run();
                        }

                        @Override
                        public void failed(Throwable failure) {
                          throw new IllegalStateException(failure);
                        }
                      });
        });
    trial.handOff(
        "Unirest: a callback",
        () -> callback -> Unirest.get(uri.toString()).asStringAsync(response -> callback.run()));
    trial.handOff(
        "MINA: a write's listener",
        () -> {
          NioSocketConnector connector = new NioSocketConnector(1);
          connector.setHandler(new IoHandlerAdapter());
          var session =
              connector
                  .connect(new InetSocketAddress(uri.getHost(), uri.getPort()))
                  .await()
                  .getSession();
          return callback ->
              session
                  .write(org.apache.mina.core.buffer.IoBuffer.wrap(new byte[] {'G'}))
                  .addListener(written -> callback.run());
        });
    trial.handOff(
        "Commons Exec: a result handler",
        () ->
            callback ->
                DefaultExecutor.builder()
                    .get()
                    .execute(
                        new CommandLine(
                                Path.of(System.getProperty("java.home"), "bin", "java").toFile())
                            .addArgument("-version"),
                        new DefaultExecuteResultHandler() {
                          @Override
                          public void onProcessComplete(int code) {
                            callback.run();
                          }
                        }));
  }

  @Listener(references = References.Strong)
  public static final class Runner implements Job {
    @Handler
    @Subscribe(threadMode = ThreadMode.ASYNC)
    public void on(Runnable callback) {
      callback.run();
    }

    @Override
    public void execute(JobExecutionContext job) {
      on((Runnable) job.getMergedJobDataMap().get("callback"));
    }
  }

  private static void dispatchers(Trial trial) throws Exception {
    trial.handOff(
        "MBassador: `publishAsync`",
        () -> {
          MBassador<Runnable> bus =
              new MBassador<>(
                  failure -> {
                    throw new IllegalStateException(failure.getCause());
                  });
          bus.subscribe(new Runner());
          return bus::publishAsync;
        });
    trial.handOff(
        "greenrobot's EventBus",
        () -> {
          EventBus bus = new EventBus();
          bus.register(new Runner());
          return bus::post;
        });
    trial.handOff(
        "Quartz: a job",
        () -> {
          Properties settings = new Properties();
          settings.setProperty("org.quartz.threadPool.threadCount", "2");
          Scheduler scheduler = new StdSchedulerFactory(settings).getScheduler();
          scheduler.start();
          return callback ->
              scheduler.scheduleJob(
                  JobBuilder.newJob(Runner.class)
                      .usingJobData(new JobDataMap(Map.of("callback", callback)))
                      .build(),
                  TriggerBuilder.newTrigger().startNow().build());
        });
  }

  private static void housekeeping(Trial trial) throws Exception {
    trial.housekeeping(
        "Commons Pool's evictor",
        probe -> {
          GenericObjectPool<String> pool =
              new GenericObjectPool<>(
                  new BasePooledObjectFactory<>() {
                    @Override
                    public String create() {
                      return "";
                    }

                    @Override
                    public PooledObject<String> wrap(String made) {
                      return new DefaultPooledObject<>(made);
                    }

                    @Override
                    public boolean validateObject(PooledObject<String> idle) {
                      probe.run();
                      return true;
                    }
                  });
          pool.setTestWhileIdle(true);
          pool.setDurationBetweenEvictionRuns(Duration.ofMillis(20));
          pool.addObject();
          return pool;
        });
    trial.housekeeping(
        "Dropwizard Metrics' reporter",
        probe -> {
          MetricRegistry metrics = new MetricRegistry();
          metrics.registerGauge("probe", () -> run(probe));
          ConsoleReporter reporter =
              ConsoleReporter.forRegistry(metrics)
                  .outputTo(new PrintStream(OutputStream.nullOutputStream()))
                  .build();
          reporter.start(20, TimeUnit.MILLISECONDS);
          return reporter;
        });
    trial.housekeeping(
        "Agrona: an agent that the application gives a thread",
        probe -> {
          AgentRunner runner =
              new AgentRunner(
                  new SleepingMillisIdleStrategy(20),
                  Throwable::printStackTrace,
                  null,
                  new Agent() {
                    @Override
                    public int doWork() {
                      probe.run();
                      return 0;
                    }

                    @Override
                    public String roleName() {
                      return "probe";
                    }
                  });
          new Thread(runner).start();
          return runner;
        });
    trial.housekeeping(
        "ExpiringMap's expiry",
        probe -> {
          ExpiringMap<Integer, String> map =
              ExpiringMap.builder()
                  .variableExpiration()
                  .expirationListener((key, value) -> probe.run())
                  .build();
          for (int i = 1; i <= 100; i++) {
            map.put(i, "", 20L * i, TimeUnit.MILLISECONDS);
          }
          return (AutoCloseable) map::clear;
        });
  }
}
