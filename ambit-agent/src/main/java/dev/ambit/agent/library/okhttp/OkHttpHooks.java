package dev.ambit.agent.library.okhttp;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.EXIT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.runtime.Engines;
import org.jspecify.annotations.Nullable;

/** Runs an enqueued call, with its interceptors and callback, as whoever enqueued it. */
@Library(value = "OkHttp", addsFieldTo = OkHttpHooks.CALL)
public final class OkHttpHooks {
  static final String CALL = "okhttp3.internal.connection.RealCall$AsyncCall";

  private OkHttpHooks() {}

  @Hook(type = CALL, method = "<init>", at = EXIT)
  @AddedField
  public static Object enqueued() {
    return Engines.capture();
  }

  @Hook(type = CALL, method = "run()", at = AROUND)
  public static @Nullable Runnable runs(@AddedField Object captured) {
    return Engines.enter(captured);
  }
}
