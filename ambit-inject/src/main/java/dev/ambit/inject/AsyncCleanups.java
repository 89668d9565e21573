package dev.ambit.inject;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Waits for a cleanup that returns a stage. An event loop must not wait, so there that cleanup and
 * the scope's later ones move to another thread, in their order.
 */
final class AsyncCleanups {
  private static final int SECONDS = 10;

  /** Set in the frame in which a scope closes, once its cleanups have left the event loop. */
  private static final ContextVar<CompletableFuture<?>> LATEST = ContextVar.named("ambit.cleanups");

  /** Reactor marks its threads with the first, and Netty's and Vert.x's extend the second. */
  private static final ClassValue<Boolean> IS_A_LOOP =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> thread) {
          return thread.getName().endsWith(".NonBlocking")
              || thread.getName().endsWith(".FastThreadLocalThread")
              || Stream.concat(
                      Stream.ofNullable(thread.getSuperclass()),
                      Arrays.stream(thread.getInterfaces()))
                  .anyMatch(this::get);
        }
      };

  private AsyncCleanups() {}

  /**
   * @param waits whether {@code cleanup} may call {@link #await}
   */
  static void run(Object instance, boolean waits, Runnable cleanup) {
    if (!(waits || LATEST.isBound()) || !IS_A_LOOP.get(Thread.currentThread().getClass())) {
      cleanup.run();
      return;
    }
    Runnable inContext = Context.capture().wrap(cleanup);
    LATEST.set(
        LATEST
            .orElse(CompletableFuture.completedFuture(instance))
            .thenRunAsync(
                () -> {
                  try {
                    inContext.run();
                  } catch (Throwable failure) {
                    System.getLogger("dev.ambit")
                        .log(
                            System.Logger.Level.ERROR,
                            "A " + instance.getClass().getName() + " did not close cleanly.",
                            failure);
                  }
                },
                task -> {
                  Thread thread = new Thread(null, task, "ambit-cleanup", 0, false);
                  thread.setDaemon(false);
                  thread.start();
                }));
  }

  static void await(Method hook, CompletionStage<?> stage) {
    CompletableFuture<Optional<Throwable>> outcome = new CompletableFuture<>();
    stage.whenComplete((result, failure) -> outcome.complete(Optional.ofNullable(failure)));
    String name = hook.getDeclaringClass().getSimpleName() + "." + hook.getName() + "()";
    Throwable failure;
    try {
      failure = outcome.get(SECONDS, TimeUnit.SECONDS).orElse(null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The wait for " + name + " was interrupted.", e);
    } catch (TimeoutException | ExecutionException e) {
      throw new IllegalStateException(
          "The stage of "
              + name
              + " did not complete within "
              + SECONDS
              + " s. Make it quicker, or do not return it.",
          e);
    }
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause != null) {
      throw cause instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException("The stage of " + name + " failed with " + cause, cause);
    }
  }
}
