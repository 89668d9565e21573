package dev.ambit.agent.library.timers;

import static dev.ambit.agent.hook.Place.BEFORE_CALL;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.StaticField;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.LibrarySwitch;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.WeakTable;
import java.util.Objects;
import java.util.TimerTask;

/** Runs a one-shot timer task in the context that scheduled it, and a periodic one in none. */
@Library("java.util.Timer")
public final class TimerHooks {
  private static final LibrarySwitch SWITCH = LibrarySwitch.of(TimerHooks.class);
  private static final WeakTable<Object> SCHEDULED = new WeakTable<>();

  private TimerHooks() {}

  @Hook(
      type = "java.util.Timer",
      method = "sched(TimerTask, long, long)",
      at = BEFORE_CALL,
      call = "add")
  public static void scheduled(@Argument(0) TimerTask task, @Argument(2) long period) {
    Object captured = period == 0 ? Ownership.contextOf(task, SWITCH.capture()) : Engines.NOTHING;
    if (captured != Engines.NOTHING) {
      SCHEDULED.put(task, captured);
    }
  }

  @Hook(type = "java.util.TimerTask", method = "cancel", at = EXIT)
  public static void cancelled(
      @This TimerTask task, @Field("state") int state, @StaticField("CANCELLED") int cancelled) {
    if (state == cancelled) {
      SCHEDULED.remove(task);
    }
  }

  @Hook(type = "java.util.TimerThread", method = "mainLoop", at = INSTEAD_OF_CALL, call = "run")
  public static void run(TimerTask task) {
    Engines.run(Objects.requireNonNullElse(SCHEDULED.remove(task), Engines.NOTHING), task);
  }
}
