package dev.ambit.agent;

import dev.ambit.agent.library.audit.HandOffWatch;
import dev.ambit.agent.library.audit.LoginWatch;
import dev.ambit.agent.library.audit.MdcWatch;
import dev.ambit.agent.library.audit.ThreadLocalWatch;
import dev.ambit.agent.library.audit.VariableWatch;
import dev.ambit.agent.library.executors.ExecutorHooks;
import dev.ambit.agent.library.forkjoin.ForkJoinHooks;
import dev.ambit.agent.library.futures.StageHooks;
import dev.ambit.agent.library.lambdas.LambdaHooks;
import dev.ambit.agent.library.pools.PoolHooks;
import dev.ambit.agent.library.threads.ThreadHooks;
import dev.ambit.agent.library.timers.TimerHooks;
import dev.ambit.agent.patch.LazyLibrary;
import dev.ambit.agent.patch.Options;
import java.util.ArrayList;
import java.util.List;

/**
 * The libraries that the agent supports, each by the class that holds its hooks or the file that
 * holds its rules.
 */
final class Libraries {
  static final List<Class<?>> AT_START =
      List.of(
          ExecutorHooks.class,
          ForkJoinHooks.class,
          LambdaHooks.class,
          PoolHooks.class,
          StageHooks.class,
          ThreadHooks.class,
          TimerHooks.class);

  static final List<LazyLibrary> WHEN_USED =
      List.of(
          new LazyLibrary("channels.ChannelHooks", "sun.nio.ch.Asynchronous"),
          new LazyLibrary("coroutines.CoroutineHooks", "kotlin.coroutines.jvm.internal."),
          new LazyLibrary("flow.PublisherHooks", "java.util.concurrent.SubmissionPublisher"),
          new LazyLibrary("guava.EventBusHooks", "com.google.common.eventbus."),
          new LazyLibrary("guava.GuavaHooks", "com.google.common.util.concurrent."),
          new LazyLibrary("httpclient.HttpClientHooks", "jdk.internal.net.http.HttpClientImpl"),
          new LazyLibrary("netty.NettyHooks", "io.netty.util."),
          new LazyLibrary("reactor.ReactorHooks", "reactor.core."),
          new LazyLibrary("rxjava.RxJavaHooks", "io.reactivex."),
          new LazyLibrary("vertx.VertxHooks", "io.vertx.core."),
          new LazyLibrary("akka/Akka.rules", "akka."),
          new LazyLibrary("apachehttp/HttpAsyncClient4.rules", "org.apache.http.impl.nio.client."),
          new LazyLibrary("apachehttp/HttpClient5.rules", "org.apache.hc.client5.http.impl.async."),
          new LazyLibrary("asynchttpclient/AsyncHttpClient.rules", "org.asynchttpclient."),
          new LazyLibrary("camel/Camel.rules", "org.apache.camel."),
          new LazyLibrary("catseffect/CatsEffect.rules", "cats.effect."),
          new LazyLibrary("curator/Curator.rules", "org.apache.curator."),
          new LazyLibrary("ehcache/Ehcache.rules", "org.ehcache.impl.events."),
          new LazyLibrary("elasticsearch/Elasticsearch.rules", "org.elasticsearch.client."),
          new LazyLibrary("grpc/gRPC.rules", "io.grpc.stub."),
          new LazyLibrary("hazelcast/Hazelcast.rules", "com.hazelcast.spi.impl."),
          new LazyLibrary("hystrix/Hystrix.rules", "com.netflix.hystrix.strategy.concurrency."),
          new LazyLibrary("jetty/JettyClient.rules", "org.eclipse.jetty.client."),
          new LazyLibrary("kafka/Kafka.rules", "org.apache.kafka.clients.producer.KafkaProducer"),
          new LazyLibrary("lettuce/Lettuce.rules", "io.lettuce.core.RedisPublisher"),
          new LazyLibrary("mutiny/Mutiny.rules", "io.smallrye.mutiny.operators."),
          new LazyLibrary("okhttp/OkHttp.rules", "okhttp3."),
          new LazyLibrary("opensearch/OpenSearch.rules", "org.opensearch.client."),
          new LazyLibrary("paho/Paho.rules", "org.eclipse.paho.client.mqttv3."),
          new LazyLibrary("pekko/Pekko.rules", "org.apache.pekko."),
          new LazyLibrary("reactor/Reactor.rules", "reactor.core."),
          new LazyLibrary("reactor/ReactorNetty.rules", "reactor.netty."),
          new LazyLibrary("reactor/ReactorPool.rules", "reactor.pool."),
          new LazyLibrary("retrofit/Retrofit.rules", "retrofit2."),
          new LazyLibrary("scala/Scala.rules", "scala.concurrent."),
          new LazyLibrary("undertow/Undertow.rules", "io.undertow.server.HttpServerExchange"));

  private Libraries() {}

  /** The audit's hooks come first, while the calls that the others replace are still there. */
  static List<Class<?>> atStart(Options options) {
    List<Class<?>> all = new ArrayList<>(options.audits() ? ofTheAudit() : List.of());
    all.addAll(options.carries() ? AT_START : List.of());
    return all;
  }

  /** A method, so that these are not loaded while the audit is off. */
  static List<Class<?>> ofTheAudit() {
    return List.of(
        ThreadLocalWatch.class,
        HandOffWatch.class,
        MdcWatch.class,
        VariableWatch.class,
        LoginWatch.class);
  }
}
