package dev.ambit.trial.libraries;

import akka.actor.AbstractActor;
import akka.actor.ActorRef;
import akka.actor.ActorSystem;
import akka.actor.Props;
import cats.effect.IO;
import cats.effect.unsafe.IORuntime;
import java.time.Duration;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import scala.concurrent.ExecutionContext;
import scala.concurrent.Future;
import scala.concurrent.Promise;
import scala.runtime.BoxedUnit;

/** Scala's futures, fibers and actors. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ActorRows {
  private ActorRows() {}

  static void tryIn(Trial trial) throws Exception {
    trial.handOff(
        "Scala: `Future`",
        () -> callback -> Future.apply(() -> run(callback), ExecutionContext.global()));
    trial.source(
        "Scala: a `Promise`",
        () -> {
          Promise<String> promise = Promise.apply();
          return new Trial.Source(
              callback ->
                  promise
                      .future()
                      .map(String::trim, ExecutionContext.global())
                      .foreach(done -> run(callback), ExecutionContext.global()),
              () -> promise.success(""));
        });
    trial.handOff(
        "cats-effect: after `sleep`",
        () ->
            callback ->
                IO.sleep(scala.concurrent.duration.Duration.fromNanos(1_000_000))
                    .map(slept -> run(callback))
                    .unsafeRunAndForget(IORuntime.global()));
    trial.handOff(
        "Akka: a message",
        () -> {
          ActorRef actor = ActorSystem.create().actorOf(Props.create(Runner.class, Runner::new));
          return callback -> actor.tell(callback, ActorRef.noSender());
        });
    trial.handOff(
        "Akka: a timer",
        () -> {
          ActorSystem system = ActorSystem.create();
          return callback ->
              system.scheduler().scheduleOnce(Duration.ofMillis(20), callback, system.dispatcher());
        });
    trial.housekeeping(
        "Akka's periodic timer",
        probe -> {
          ActorSystem system = ActorSystem.create();
          system
              .scheduler()
              .scheduleWithFixedDelay(
                  Duration.ofMillis(1), Duration.ofMillis(20), probe, system.dispatcher());
          return (AutoCloseable) system::terminate;
        });
    trial.source(
        "Pekko: a typed actor's stash",
        () -> {
          Behavior<Object> open =
              Behaviors.receiveMessage(
                  message -> {
                    ((Runnable) message).run();
                    return Behaviors.same();
                  });
          Behavior<Object> closed =
              Behaviors.withStash(
                  8,
                  stash ->
                      Behaviors.receiveMessage(
                          message -> {
                            if (message instanceof Runnable) {
                              stash.stash(message);
                              return Behaviors.same();
                            }
                            return stash.unstashAll(open);
                          }));
          var actor = org.apache.pekko.actor.typed.ActorSystem.create(closed, "stash");
          return new Trial.Source(actor::tell, () -> actor.tell("open"));
        });
  }

  private static BoxedUnit run(Runnable callback) {
    callback.run();
    return BoxedUnit.UNIT;
  }

  static final class Runner extends AbstractActor {
    @Override
    public Receive createReceive() {
      return receiveBuilder().match(Runnable.class, Runnable::run).build();
    }
  }
}
