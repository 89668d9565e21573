package dev.ambit.spring.internal.lifespan;

import dev.ambit.Context;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.StandIns;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A host calls its error handler after the failed job or listener has returned, when Ambit has
 * cleaned the thread. This shows the handler the MDC and the rest as that work left them.
 */
public final class FailedWork {
  private static final int DEEPEST_CAUSE = 10;

  private record Left(long thread, Context context) {}

  private static final Map<Throwable, Left> LEFT = Collections.synchronizedMap(new WeakHashMap<>());

  private FailedWork() {}

  static void note(Throwable failure, Context context) {
    LEFT.put(failure, new Left(threadId(), context));
  }

  /**
   * Returns a stand-in whose methods run in the context of the work whose exception they are given.
   */
  public static <H> H shownTo(Class<H> type, H handler) {
    return handler instanceof StandIns.StandIn || Mocks.isOne(handler)
        ? handler
        : type.cast(
            StandIns.nearest(
                handler,
                (method, arguments, call) -> {
                  Context context = contextOf(arguments);
                  return context == null ? call.call() : context.call(call);
                }));
  }

  private static @Nullable Context contextOf(@Nullable Object[] arguments) {
    for (Object argument : arguments) {
      Throwable cause = argument instanceof Throwable failure ? failure : null;
      for (int depth = 0;
          cause != null && depth < DEEPEST_CAUSE;
          depth++, cause = cause.getCause()) {
        Left left = LEFT.get(cause);
        // Two threads may throw one exception object.
        if (left != null && left.thread == threadId()) {
          return left.context;
        }
      }
    }
    return null;
  }

  @SuppressWarnings("deprecation") // its successor needs Java 19
  private static long threadId() {
    return Thread.currentThread().getId();
  }
}
