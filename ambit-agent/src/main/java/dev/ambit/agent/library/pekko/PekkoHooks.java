package dev.ambit.agent.library.pekko;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.AddedFields;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.Engines;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Has an actor handle each message as whoever sent it, and runs a one-shot timer as whoever set it.
 */
@Library(value = "Pekko", addsFieldTo = PekkoHooks.ENVELOPE)
public final class PekkoHooks {
  static final String ENVELOPE = "org.apache.pekko.dispatch.Envelope";
  private static final String SCHEDULER = "org.apache.pekko.actor.LightArrayRevolverScheduler";

  private PekkoHooks() {}

  @Hook(type = ENVELOPE, method = "<init>", at = EXIT)
  @AddedField
  public static Object sent() {
    return Engines.capture();
  }

  @Hook(type = "org.apache.pekko.actor.ActorCell", method = "invoke(Envelope)", at = AROUND)
  public static @Nullable Runnable receives(@Argument(0) Object envelope) {
    return Engines.enter(Objects.requireNonNullElse(AddedFields.read(envelope), Engines.NOTHING));
  }

  /** The scheduler's own tasks send a message, or call a function, for its caller. */
  @Hook(
      type = SCHEDULER,
      method = "scheduleOnce(FiniteDuration, Runnable, ExecutionContext)",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object once(@Argument(1) @Nullable Object task) {
    return task != null && task.getClass().getName().startsWith("org.apache.pekko.actor.Scheduler$")
        ? Callbacks.bind(task)
        : Callbacks.bindIfApplications(task);
  }

  /** This is made of one-shot timers, each set by the last, and would keep its caller for ever. */
  @Hook(
      type = SCHEDULER,
      method = "scheduleWithFixedDelay(FiniteDuration, FiniteDuration, Runnable, ExecutionContext)",
      at = AROUND)
  public static @Nullable Runnable periodic() {
    return Engines.enter(Engines.NOTHING);
  }
}
