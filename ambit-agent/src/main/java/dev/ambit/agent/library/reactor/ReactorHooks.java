package dev.ambit.agent.library.reactor;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import org.jspecify.annotations.Nullable;

/**
 * Signals each subscriber of a sink or a shared source as whoever subscribed. Reactor's schedulers
 * are built on the JDK's.
 */
@Library("Reactor")
public final class ReactorHooks {
  private static final String IN = "reactor.core.publisher.";

  private ReactorHooks() {}

  @Hook(type = IN + "MonoCacheTime", method = "subscribeOrReturn", at = REPLACE_ARGUMENT)
  public static @Nullable Object toCache(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }

  @Hook(
      type = {IN + "MonoCacheInvalidateIf", IN + "MonoCacheInvalidateWhen"},
      method = "subscribeOrReturn",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object toInvalidatingCache(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }

  /** The processors became sinks in Reactor 3.5. */
  @Hook(
      type = {
        IN + "FluxCreate",
        IN + "FluxPublish",
        IN + "FluxReplay",
        IN + "MonoCreate",
        IN + "NextProcessor",
        IN + "SinkEmptyMulticast",
        IN + "SinkOneMulticast",
        IN + "SinkManyBestEffort",
        IN + "SinkManyEmitterProcessor",
        IN + "SinkManyReplayProcessor",
        IN + "SinkManyUnicast",
        IN + "SinkManyUnicastNoBackpressure",
        IN + "EmitterProcessor",
        IN + "ReplayProcessor",
        IN + "UnicastProcessor",
        IN + "DirectProcessor"
      },
      method = "subscribe(CoreSubscriber)",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object toSharedSource(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }

  /** This worker gives its executor one task, which drains everybody's. */
  @Hook(
      type = "reactor.core.scheduler.ExecutorScheduler$ExecutorSchedulerTrampolineWorker",
      method = "schedule(Runnable)",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object schedules(@Argument(0) @Nullable Object task) {
    return Callbacks.bind(task);
  }
}
