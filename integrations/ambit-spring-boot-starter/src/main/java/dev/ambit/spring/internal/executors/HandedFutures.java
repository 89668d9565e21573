package dev.ambit.spring.internal.executors;

import dev.ambit.concurrent.ContextFutures;
import dev.ambit.hold.internal.Holds;
import dev.ambit.internal.CaptureReason;
import dev.ambit.scope.internal.HeldContext;
import dev.ambit.spi.internal.Captures;
import java.util.concurrent.CompletableFuture;

/** Futures that Spring hands out, and that several requests may share, as through a cache. */
final class HandedFutures {
  private HandedFutures() {}

  /**
   * Returns a future whose stages run as whoever adds them. The caller's scopes stay open until
   * {@code shared} has completed and those stages have run.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // the relay cannot fail
  static <T> CompletableFuture<T> forCaller(CompletableFuture<T> shared, Runnable onCancel) {
    if (shared.isDone()) {
      return ContextFutures.wrap(shared);
    }
    HeldContext caller =
        Holds.forWaiting(Captures.withBridged(Captures.bindings(), CaptureReason.RELAY));
    CompletableFuture<T> relay =
        new CompletableFuture<>() {
          @Override
          public boolean cancel(boolean interrupt) {
            boolean cancelled = shared.cancel(interrupt);
            onCancel.run();
            return cancelled;
          }
        };
    CompletableFuture<T> handed = ContextFutures.wrap(relay);
    shared.handle(
        (value, failure) ->
            caller.call(
                () ->
                    failure == null
                        ? relay.complete(value)
                        : relay.completeExceptionally(failure)));
    return handed;
  }
}
