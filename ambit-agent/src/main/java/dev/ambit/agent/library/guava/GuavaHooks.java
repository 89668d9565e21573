package dev.ambit.agent.library.guava;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import org.jspecify.annotations.Nullable;

/**
 * Runs each listener of a future as whoever added it. Guava's executors need no hooks of their own.
 */
@Library("Guava")
public final class GuavaHooks {
  private static final String CONCURRENT = "com.google.common.util.concurrent.";

  private GuavaHooks() {}

  /**
   * A future recognises the listener that it gives another, to complete a chain without recursion.
   */
  @Hook(type = CONCURRENT + "AbstractFuture", method = "addListener", at = REPLACE_ARGUMENT)
  public static @Nullable Object listens(@Argument(0) @Nullable Object listener) {
    return listener != null
            && listener.getClass().getName().startsWith(CONCURRENT + "AbstractFuture$")
        ? listener
        : Callbacks.bind(listener);
  }

  @Hook(type = CONCURRENT + "ExecutionList", method = "add", at = REPLACE_ARGUMENT)
  public static @Nullable Object listensToATask(@Argument(0) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }
}
