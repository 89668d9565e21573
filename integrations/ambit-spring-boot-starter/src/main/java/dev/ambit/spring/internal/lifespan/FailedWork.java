package dev.ambit.spring.internal.lifespan;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.Mocks;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A host calls its error handler after the failed job or listener has returned, when Ambit has
 * cleaned the thread. This shows the handler the variables, the MDC and the rest as that work left
 * them.
 */
public final class FailedWork {
  private static final int DEEPEST_CAUSE = 10;

  private record Left(long thread, Context context) {}

  private static final Map<Throwable, Left> LEFT = Collections.synchronizedMap(new WeakHashMap<>());

  private static final ContextVar<Boolean> SHOWN = ContextVar.withDefault("ambit.failed", false);

  private FailedWork() {}

  /**
   * Tells whether the calling thread is in an error handler or a recoverer. What that sends, such
   * as a batch's dead letters, may be anybody's.
   */
  public static boolean isShown() {
    return SHOWN.get();
  }

  /**
   * Makes one try of a batch, inside its unit of work. What follows a failed try is for all of its
   * messages, and so counts as an error handler, with the tasks that it hands over.
   */
  public static <R extends @Nullable Object, X extends Throwable> R tryBatch(
      Operation<R, X> listener) throws X {
    if (isShown()) {
      SHOWN.set(false);
    }
    try {
      return listener.call();
    } catch (Throwable failure) {
      SHOWN.set(true);
      throw failure;
    }
  }

  /** Notes each cause too, since a host may wrap one anew. */
  public static void note(Throwable failure, Context context) {
    Left left = new Left(threadId(), context.with(SHOWN, true));
    withCauses(failure).forEach(each -> LEFT.put(each, left));
  }

  /**
   * Returns a stand-in whose methods run in the context of the work whose exception they are given.
   */
  public static <H> H shownTo(Class<H> type, H handler) {
    if (handler instanceof StandIns.StandIn || Mocks.isOne(handler)) {
      return handler;
    }
    Interceptor showing =
        (method, arguments, call) -> {
          Context context = contextOf(arguments);
          return context == null ? call.call() : context.call(call);
        };
    boolean hasFinal =
        Arrays.stream(type.getMethods())
            .anyMatch(
                method ->
                    Modifier.isFinal(
                        ClassUtils.getMostSpecificMethod(method, handler.getClass())
                            .getModifiers()));
    return type.cast(
        hasFinal ? StandIns.ofInterfaces(handler, showing) : StandIns.nearest(handler, showing));
  }

  /**
   * Returns the context of the work that the calling thread has just run, if one of these is its
   * exception.
   */
  public static @Nullable Context contextOf(@Nullable Object... arguments) {
    // Two threads may throw one exception object.
    return Arrays.stream(arguments)
        .flatMap(
            argument ->
                argument instanceof Throwable failure ? withCauses(failure) : Stream.empty())
        .flatMap(each -> Stream.ofNullable(LEFT.get(each)))
        .filter(left -> left.thread == threadId())
        .map(Left::context)
        .findFirst()
        .orElse(null);
  }

  /**
   * Returns {@code bindings} and the calling thread's bridged state, beneath what a unit of work
   * that it called had left. That is what the thread would have without Ambit.
   */
  public static Context addedTo(Context bindings, Context leftInside) {
    Context outer = Captures.withBridged(bindings, CaptureReason.PAUSE);
    return leftInside.<Context, RuntimeException>call(
        () -> {
          Context both = outer;
          for (ContextVar<?> variable : leftInside.asMap().keySet()) {
            both = copy(variable, leftInside, both);
          }
          return Captures.addedToOwn(both);
        });
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // a value is bound to the variable that it came from
  private static <T> Context copy(ContextVar<T> variable, Context from, Context to) {
    return to.with(variable, (T) from.asMap().get(variable));
  }

  static Stream<Throwable> withCauses(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST_CAUSE);
  }

  @SuppressWarnings("deprecation") // its successor needs Java 19
  private static long threadId() {
    return Thread.currentThread().getId();
  }
}
