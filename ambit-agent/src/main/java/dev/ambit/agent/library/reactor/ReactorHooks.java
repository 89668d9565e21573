package dev.ambit.agent.library.reactor;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Pipelines;
import org.jspecify.annotations.Nullable;

/** Notes whose each pipeline is as it is subscribed to. Its sources are in Reactor.rules. */
@Library("Reactor")
public final class ReactorHooks {
  private ReactorHooks() {}

  @Hook(
      type = {"reactor.core.publisher.Mono", "reactor.core.publisher.Flux"},
      method = "subscribe(Subscriber)",
      at = Place.REPLACE_ARGUMENT)
  public static @Nullable Object subscribes(@Argument(0) @Nullable Object subscriber) {
    return subscriber == null || !Engines.inUse() ? subscriber : Pipelines.owned(subscriber);
  }
}
