package dev.ambit.agent;

import dev.ambit.agent.library.executors.ExecutorHooks;
import dev.ambit.agent.library.forkjoin.ForkJoinHooks;
import dev.ambit.agent.library.futures.StageHooks;
import dev.ambit.agent.library.pools.PoolHooks;
import dev.ambit.agent.library.threads.ThreadHooks;
import dev.ambit.agent.library.timers.TimerHooks;
import dev.ambit.agent.patch.LazyLibrary;
import java.util.List;

/** The libraries that the agent supports, each by the class that holds its hooks. */
final class Libraries {
  static final List<Class<?>> AT_START =
      List.of(
          ExecutorHooks.class,
          ForkJoinHooks.class,
          PoolHooks.class,
          StageHooks.class,
          ThreadHooks.class,
          TimerHooks.class);

  static final List<LazyLibrary> WHEN_USED =
      List.of(
          new LazyLibrary("apachehttp.ApacheHttpHooks", "org.apache.hc.client5.http.impl.async."),
          new LazyLibrary("channels.ChannelHooks", "sun.nio.ch.Asynchronous"),
          new LazyLibrary("coroutines.CoroutineHooks", "kotlin.coroutines.jvm.internal."),
          new LazyLibrary("flow.PublisherHooks", "java.util.concurrent.SubmissionPublisher"),
          new LazyLibrary("guava.EventBusHooks", "com.google.common.eventbus."),
          new LazyLibrary("guava.GuavaHooks", "com.google.common.util.concurrent."),
          new LazyLibrary("httpclient.HttpClientHooks", "jdk.internal.net.http.HttpClientImpl"),
          new LazyLibrary("kafka.KafkaHooks", "org.apache.kafka.clients.producer.KafkaProducer"),
          new LazyLibrary("mutiny.MutinyHooks", "io.smallrye.mutiny.operators."),
          new LazyLibrary("netty.NettyHooks", "io.netty.util."),
          new LazyLibrary("okhttp.OkHttpHooks", "okhttp3.internal.connection.RealCall"),
          new LazyLibrary("pekko.PekkoHooks", "org.apache.pekko."),
          new LazyLibrary("reactor.ReactorHooks", "reactor.core."),
          new LazyLibrary("rxjava.RxJavaHooks", "io.reactivex."),
          new LazyLibrary("vertx.VertxHooks", "io.vertx.core."));

  private Libraries() {}
}
