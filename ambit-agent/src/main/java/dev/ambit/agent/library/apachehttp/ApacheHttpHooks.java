package dev.ambit.agent.library.apachehttp;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import org.jspecify.annotations.Nullable;

/** Runs the callback and the response consumer of an async call as whoever made the call. */
@Library("Apache HttpClient 5")
public final class ApacheHttpHooks {
  private static final String CLIENT =
      "org.apache.hc.client5.http.impl.async.InternalAbstractHttpAsyncClient";
  private static final String MINIMAL =
      "org.apache.hc.client5.http.impl.async.AbstractMinimalHttpAsyncClientBase";

  private ApacheHttpHooks() {}

  @Hook(
      type = {CLIENT, MINIMAL},
      method = "doExecute",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object callback(@Argument(5) @Nullable Object callback) {
    return Callbacks.bind(callback);
  }

  @Hook(
      type = {CLIENT, MINIMAL},
      method = "doExecute",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object consumer(@Argument(2) @Nullable Object callback) {
    return Callbacks.bindIfApplications(callback);
  }
}
