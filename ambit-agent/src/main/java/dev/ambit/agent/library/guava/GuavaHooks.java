package dev.ambit.agent.library.guava;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.OwnedTask;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Runs each listener of a future as whoever added it. Guava's executors need no hooks of their own.
 */
@Library("Guava")
public final class GuavaHooks {
  private static final String CONCURRENT = "com.google.common.util.concurrent.";

  private GuavaHooks() {}

  /** The listener stays as it is, since an executor may cast or compare it. */
  @Hook(
      type = {CONCURRENT + "AbstractFuture", CONCURRENT + "ImmediateFuture"},
      method = "addListener",
      at = REPLACE_ARGUMENT)
  public static @Nullable Executor listens(@Argument(1) @Nullable Executor executor) {
    return OwnedTask.asCaller(executor);
  }

  @Hook(type = CONCURRENT + "ExecutionList", method = "add", at = REPLACE_ARGUMENT)
  public static @Nullable Executor listensToATask(@Argument(1) @Nullable Executor executor) {
    return OwnedTask.asCaller(executor);
  }
}
