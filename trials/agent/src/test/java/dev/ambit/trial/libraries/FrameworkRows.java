package dev.ambit.trial.libraries;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.netflix.hystrix.HystrixCommand;
import com.netflix.hystrix.HystrixCommandGroupKey;
import io.undertow.Undertow;
import io.undertow.server.HttpServerExchange;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.commons.io.input.Tailer;
import org.apache.commons.io.input.TailerListenerAdapter;
import org.ehcache.Cache;
import org.ehcache.config.builders.CacheConfigurationBuilder;
import org.ehcache.config.builders.CacheEventListenerConfigurationBuilder;
import org.ehcache.config.builders.CacheManagerBuilder;
import org.ehcache.config.builders.ResourcePoolsBuilder;
import org.ehcache.event.EventType;

/** Routes, commands, caches and servers that run work on pools of their own. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue", "UnnecessaryMethodReference"})
final class FrameworkRows {
  private FrameworkRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff(
        "Camel: a parallel split",
        () -> {
          ProducerTemplate camel = camel();
          return callback -> camel.sendBody("direct:split", List.of(callback, callback));
        });
    trial.handOff(
        "Camel: SEDA",
        () -> {
          ProducerTemplate camel = camel();
          return callback -> camel.sendBody("seda:queue", callback);
        });
    trial.handOff(
        "Hystrix: a command",
        () ->
            callback ->
                new HystrixCommand<String>(HystrixCommandGroupKey.Factory.asKey("trial"), 20_000) {
                  @Override
                  protected String run() {
                    callback.run();
                    return "";
                  }
                }.queue());
    trial.handOff("Undertow: `dispatch`", FrameworkRows::undertow);
    trial.handOff(
        "Ehcache: an asynchronous listener",
        () -> {
          Cache<Object, Runnable> cache =
              CacheManagerBuilder.newCacheManagerBuilder()
                  .build(true)
                  .createCache(
                      "cache",
                      CacheConfigurationBuilder.newCacheConfigurationBuilder(
                              Object.class, Runnable.class, ResourcePoolsBuilder.heap(8))
                          .withService(
                              CacheEventListenerConfigurationBuilder.newEventListenerConfiguration(
                                      event -> ((Runnable) event.getNewValue()).run(),
                                      EventType.CREATED)
                                  .ordered()
                                  .asynchronous()));
          return callback -> cache.put(new Object(), callback);
        });
    trial.handOff(
        "Guava: a reload through `getUnchecked`",
        () -> {
          LoadingCache<Runnable, String> cache =
              CacheBuilder.newBuilder()
                  .refreshAfterWrite(Duration.ofNanos(1))
                  .build(
                      CacheLoader.asyncReloading(
                          CacheLoader.from(
                              callback -> {
                                callback.run();
                                return "";
                              }),
                          ExecutorRows.pool()));
          return callback -> {
            cache.put(callback, "");
            Thread.sleep(1);
            cache.getUnchecked(callback);
          };
        });
    trial.housekeeping(
        "Commons IO: `new Thread(tailer)`",
        probe -> tail(probe, tailer -> new Thread(tailer).start()));
    trial.housekeeping(
        "Commons IO: `new Thread(tailer::run)`",
        probe -> tail(probe, tailer -> new Thread(tailer::run).start()));
    trial.housekeeping(
        "Commons IO: a tailer on Guava's pool",
        probe ->
            tail(
                probe,
                com.google.common.util.concurrent.MoreExecutors.listeningDecorator(
                        ExecutorRows.pool())
                    ::submit));
  }

  private static ProducerTemplate camel() throws Exception {
    DefaultCamelContext camel = new DefaultCamelContext();
    RouteBuilder.addRoutes(
        camel,
        routes -> {
          routes.from("direct:split").split(routes.body()).parallelProcessing().to("direct:run");
          routes.from("seda:queue").to("direct:run");
          routes
              .from("direct:run")
              .process(exchange -> exchange.getIn().getBody(Runnable.class).run());
        });
    camel.start();
    return camel.createProducerTemplate();
  }

  /** The server's thread takes on the caller's context, as a handler that binds one would. */
  private static Trial.HandOff undertow() {
    AtomicReference<Consumer<HttpServerExchange>> next = new AtomicReference<>();
    Undertow server =
        Undertow.builder()
            .addHttpListener(0, "127.0.0.1")
            .setIoThreads(1)
            .setHandler(exchange -> next.get().accept(exchange))
            .build();
    server.start();
    URI uri =
        URI.create(
            "http://127.0.0.1:"
                + ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort());
    HttpClient client = HttpClient.newHttpClient();
    return callback -> {
      Object request = Carrier.IN_USE.current();
      next.set(exchange -> dispatch(exchange, request, callback));
      client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding());
    };
  }

  @SuppressWarnings("try")
  private static void dispatch(HttpServerExchange exchange, Object request, Runnable callback) {
    try (AutoCloseable bound = request == null ? null : Carrier.IN_USE.bind(request)) {
      exchange.dispatch(
          () -> {
            exchange.endExchange();
            callback.run();
          });
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static Tailer tail(Runnable probe, Consumer<Tailer> start) {
    Tailer tailer =
        Tailer.builder()
            .setPath(Path.of("target", "absent.log"))
            .setDelayDuration(Duration.ofMillis(20))
            .setStartThread(false)
            .setTailerListener(
                new TailerListenerAdapter() {
                  @Override
                  public void fileNotFound() {
                    probe.run();
                  }
                })
            .get();
    start.accept(tailer);
    return tailer;
  }
}
