package dev.ambit.agent.library.mutiny;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import org.jspecify.annotations.Nullable;

/** Signals each subscriber of a shared source as whoever subscribed. */
@Library("Mutiny")
public final class MutinyHooks {
  private static final String UNI = "io.smallrye.mutiny.operators.uni.";
  private static final String MULTI = "io.smallrye.mutiny.operators.multi.";

  private MutinyHooks() {}

  @Hook(
      type = {UNI + "UniMemoizeOp", UNI + "builders.UniCreateWithEmitter"},
      method = "subscribe(UniSubscriber)",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object toUni(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }

  @Hook(
      type = {
        MULTI + "MultiCacheOp",
        MULTI + "processors.BroadcastProcessor",
        MULTI + "processors.UnicastProcessor",
        MULTI + "builders.EmitterBasedMulti",
        MULTI + "multicast.MultiPublishOp"
      },
      method = "subscribe(MultiSubscriber)",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object toMulti(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }
}
