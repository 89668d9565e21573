package dev.ambit.agent.library.guava;

import static dev.ambit.agent.hook.Place.AFTER_CALL;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.runtime.AddedFields;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.OwnedTask;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Has a subscriber handle an event as whoever posted it. An async bus has one queue, which every
 * poster drains.
 */
@Library(value = "Guava's EventBus", addsFieldTo = EventBusHooks.EVENT)
public final class EventBusHooks {
  private static final String DISPATCHER =
      "com.google.common.eventbus.Dispatcher$LegacyAsyncDispatcher";
  static final String EVENT = DISPATCHER + "$EventWithSubscriber";

  /** The context of the event that this thread has just taken from the queue. */
  private static final ThreadLocal<@Nullable Object> TAKEN = new ThreadLocal<>();

  private EventBusHooks() {}

  @Hook(type = EVENT, method = "<init>", at = EXIT)
  @AddedField
  public static Object posted() {
    return Engines.capture();
  }

  @Hook(type = DISPATCHER, method = "dispatch", at = AFTER_CALL, call = "poll")
  public static void taken(@Result @Nullable Object event) {
    TAKEN.set(event == null ? null : AddedFields.read(event));
  }

  @Hook(
      type = "com.google.common.eventbus.Subscriber",
      method = "dispatchEvent",
      at = INSTEAD_OF_CALL,
      call = "execute")
  public static void dispatches(Executor executor, Runnable task) {
    Object captured = TAKEN.get();
    TAKEN.remove();
    if (captured == null) {
      executor.execute(task);
    } else {
      OwnedTask.execute(executor, task, captured);
    }
  }
}
