package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.lifespan.StrictFutures;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Futures that Spring hands out, and that several requests may share, as through a cache. */
public final class HandedFutures {
  private static final CompletableFuture<?> MODEL =
      ContextFutures.wrap(CompletableFuture.completedFuture(""));

  private HandedFutures() {}

  /** Returns a future whose stages run as whoever adds them. */
  static <T extends @Nullable Object> CompletableFuture<T> incomplete() {
    return MODEL.newIncompleteFuture();
  }

  /**
   * Returns such a future in place of {@code shared}: completing either completes the other. The
   * caller's scopes stay open until then, and until those stages have run.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // the relays cannot fail
  public static <T> CompletableFuture<T> forCaller(CompletableFuture<T> shared) {
    if (shared.isDone()) {
      return ContextFutures.wrap(shared);
    }
    HeldContext caller =
        Holds.forWaiting(Captures.withBridged(Captures.bindings(), CaptureReason.RELAY));
    boolean strict = StrictFutures.areOn();
    CompletableFuture<T> handed = incomplete();
    Context.empty()
        .run(
            () -> {
              handed.handle(
                  (value, failure) ->
                      handed.isCancelled() ? shared.cancel(true) : settle(shared, value, failure));
              shared.handle(
                  (value, failure) -> pass(caller, strict, () -> settle(handed, value, failure)));
            });
    return handed;
  }

  /**
   * @param strict true to keep the caller's context from the stages of a plain future that follows
   *     the caller's, as allOf does
   */
  private static boolean pass(HeldContext caller, boolean strict, Runnable complete) {
    caller.run(
        strict
            ? () -> Context.empty().run(() -> Completion.runFor(caller.context(), complete))
            : complete);
    return true;
  }

  private static <T> boolean settle(
      CompletableFuture<T> future, T value, @Nullable Throwable failure) {
    return failure == null ? future.complete(value) : future.completeExceptionally(failure);
  }
}
