package dev.ambit.agent.library.vertx;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.Reflection;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Runs handlers, blocking code, one-shot timers and the listeners of futures as whoever passed
 * them.
 */
@Library("Vert.x")
public final class VertxHooks {
  private static final String IMPL = "io.vertx.core.impl.";

  private static final String FUTURE = IMPL + "future.FutureImpl";

  /** Vert.x 4 has the first, and Vert.x 5 the second. */
  private static final String CONTEXT_4 = IMPL + "ContextInternal";

  private static final String CONTEXT_5 = "io.vertx.core.internal.ContextInternal";

  private VertxHooks() {}

  @Hook(
      type = {CONTEXT_4, CONTEXT_5},
      method = "runOnContext(Handler)",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object runs(@Argument(0) @Nullable Object callback) {
    return Callbacks.bindIfApplications(callback);
  }

  @Hook(
      type = {IMPL + "ContextImpl", IMPL + "DuplicatedContext", IMPL + "WorkerExecutorImpl"},
      method = {"executeBlocking(Callable, boolean)", "executeBlocking(Handler, boolean)"},
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object blocks(@Argument(0) @Nullable Object callback) {
    return Callbacks.bindIfApplications(callback);
  }

  @Hook(
      type = {IMPL + "VertxImpl", CONTEXT_4, CONTEXT_5},
      method = "setTimer(long, Handler)",
      at = REPLACE_ARGUMENT,
      optional = true)
  public static @Nullable Object setsATimer(@Argument(1) @Nullable Object callback) {
    return Callbacks.bindIfApplications(callback);
  }

  @Hook(type = FUTURE, method = "addListener", at = REPLACE_ARGUMENT)
  public static @Nullable Object listens(@Argument(0) @Nullable Object listener) {
    return Callbacks.bindIfApplications(listener);
  }

  /**
   * The future looks for the very object that it was given, among one listener or a list of them.
   */
  @Hook(type = FUTURE, method = "removeListener", at = REPLACE_ARGUMENT, optional = true)
  public static @Nullable Object stopsListening(
      @Argument(0) @Nullable Object listener, @This Object future) {
    synchronized (future) {
      Object held = Reflection.read(future, "listener");
      for (Object each : held instanceof Iterable<?> all ? all : Collections.singleton(held)) {
        if (each != null && Callbacks.unbound(each) == listener) {
          return each;
        }
      }
    }
    return listener;
  }
}
