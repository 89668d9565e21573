package dev.ambit.agent.library.httpclient;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.Engines;
import org.jspecify.annotations.Nullable;

/** Runs a body handler, and the subscriber that it makes, as whoever sent the request. */
@Library("java.net.http.HttpClient")
public final class HttpClientHooks {
  private HttpClientHooks() {}

  @Hook(
      type = "jdk.internal.net.http.HttpClientImpl",
      method = "sendAsync(HttpRequest, BodyHandler, PushPromiseHandler, Executor)",
      at = REPLACE_ARGUMENT)
  public static @Nullable Object sends(@Argument(1) @Nullable Object handler) {
    return handler == null || !Engines.inUse() || !Callbacks.isApplications(handler)
        ? handler
        : Callbacks.bind(handler, Engines.capture(), "apply");
  }
}
