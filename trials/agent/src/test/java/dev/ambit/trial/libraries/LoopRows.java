package dev.ambit.trial.libraries;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.EventLoop;
import io.netty.util.HashedWheelTimer;
import io.netty.util.concurrent.Promise;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.time.Duration;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Props;

/** Event loops, actors and coroutines. */
@SuppressWarnings("FutureReturnValueIgnored")
final class LoopRows {
  private LoopRows() {}

  static void tryIn(Trial trial) throws Exception {
    netty(trial);
    vertx(trial);
    trial.handOff(
        "Pekko: a message",
        () -> {
          ActorRef actor = ActorSystem.create().actorOf(Props.create(Runner.class, Runner::new));
          return callback -> actor.tell(callback, ActorRef.noSender());
        });
    trial.handOff(
        "Pekko: a timer",
        () -> {
          ActorSystem system = ActorSystem.create();
          return callback ->
              system.scheduler().scheduleOnce(Duration.ofMillis(20), callback, system.dispatcher());
        });
    trial.handOff("Pekko: the dispatcher", () -> ActorSystem.create().dispatcher()::execute);
    trial.handOff("Kotlin: `launch`", () -> Coroutines::launch);
    trial.handOff("Kotlin: after `delay` and `withContext`", () -> Coroutines::suspendFirst);
    trial.source(
        "Kotlin: a coroutine resumed in place",
        () -> {
          Coroutines.Awaited awaited = new Coroutines.Awaited();
          return new Trial.Source(awaited::await, awaited::complete);
        });
  }

  private static void netty(Trial trial) throws Exception {
    trial.handOff("Netty: `execute`", () -> loop()::execute);
    trial.handOff("Netty: `submit`", () -> loop()::submit);
    trial.handOff(
        "Netty: `schedule`",
        () -> {
          EventLoop loop = loop();
          return callback -> loop.schedule(callback, 1, MILLISECONDS);
        });
    trial.source(
        "Netty: a promise",
        () -> {
          Promise<String> promise = loop().newPromise();
          return new Trial.Source(
              callback -> promise.addListener(done -> callback.run()),
              () -> promise.setSuccess(""));
        });
    trial.handOff(
        "Netty: `HashedWheelTimer`",
        () -> {
          HashedWheelTimer timer = new HashedWheelTimer(5, MILLISECONDS);
          return callback -> timer.newTimeout(timeout -> callback.run(), 1, MILLISECONDS);
        });
  }

  private static void vertx(Trial trial) throws Exception {
    trial.handOff(
        "Vert.x: `runOnContext`",
        () -> {
          Context context = Vertx.vertx().getOrCreateContext();
          return callback -> context.runOnContext(nothing -> callback.run());
        });
    trial.handOff(
        "Vert.x: `executeBlocking`",
        () -> {
          Context context = Vertx.vertx().getOrCreateContext();
          return callback ->
              context.executeBlocking(
                  () -> {
                    callback.run();
                    return "";
                  });
        });
    trial.handOff(
        "Vert.x: a timer",
        () -> {
          Vertx vertx = Vertx.vertx();
          return callback -> vertx.setTimer(1, id -> callback.run());
        });
    trial.source(
        "Vert.x: a `Future`",
        () -> {
          io.vertx.core.Promise<String> promise = io.vertx.core.Promise.promise();
          return new Trial.Source(
              callback -> promise.future().map(String::trim).onSuccess(done -> callback.run()),
              () -> promise.tryComplete(""));
        });
  }

  @SuppressWarnings("deprecation") // Netty 4.1 has no other
  private static EventLoop loop() {
    io.netty.channel.EventLoopGroup group = new io.netty.channel.nio.NioEventLoopGroup(1);
    return group.next();
  }

  static final class Runner extends AbstractActor {
    @Override
    public Receive createReceive() {
      return receiveBuilder().match(Runnable.class, Runnable::run).build();
    }
  }
}
