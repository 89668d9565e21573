package dev.ambit.agent.library.netty;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.AddedField;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Callbacks;
import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Origin;
import dev.ambit.agent.runtime.WeakTable;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Runs a promise's listeners as whoever added them, and one-shot timers as whoever set them. An
 * event loop's {@code execute} needs no hook of its own.
 */
@Library(value = "Netty", addsFieldTo = NettyHooks.TIMEOUT)
public final class NettyHooks {
  private static final String PROMISE = "io.netty.util.concurrent.DefaultPromise";
  private static final String SCHEDULER = "io.netty.util.concurrent.AbstractScheduledEventExecutor";

  static final String TIMEOUT = "io.netty.util.HashedWheelTimer$HashedWheelTimeout";

  /** The timer task that this thread is running. One that sets itself again is periodic. */
  private static final ThreadLocal<@Nullable Object> EXPIRING = new ThreadLocal<>();

  /** By promise. A listener is not wrapped, since it is removed by its identity. */
  private static final WeakTable<Queue<Added>> ADDED = new WeakTable<>();

  /** Weak, since a listener may refer to its promise. */
  private static final class Added extends WeakReference<Object> {
    final Object captured;

    Added(Object listener, Object captured) {
      super(listener);
      this.captured = captured;
    }
  }

  private NettyHooks() {}

  /**
   * A library's own listener may set off anybody's work later, so it keeps a context only if it is
   * called at once.
   */
  @Hook(type = PROMISE, method = "addListener0", at = ENTRY)
  public static void listens(@This Future<?> promise, @Argument(0) Object listener) {
    if (!Engines.inUse()) {
      return;
    }
    Object captured = Engines.capture();
    Queue<Added> known = ADDED.isEmpty() ? null : ADDED.get(promise);
    boolean applications =
        (captured != Engines.NOTHING
                || known != null
                || CodeOrigins.of(listener.getClass()) == Origin.APPLICATION)
            && Callbacks.isApplications(listener);
    if (applications || (captured != Engines.NOTHING && promise.isDone())) {
      (known != null ? known : ADDED.putIfAbsent(promise, new ConcurrentLinkedQueue<>()))
          .add(new Added(listener, captured));
    }
  }

  @Hook(type = PROMISE, method = "removeListener0", at = ENTRY)
  public static void stopsListening(@This Object promise, @Argument(0) Object listener) {
    claim(promise, listener);
  }

  @Hook(type = PROMISE, method = "notifyListener0", at = AROUND)
  public static @Nullable Runnable notifies(
      @Argument(0) Object promise, @Argument(1) Object listener) {
    Object captured = claim(promise, listener);
    // A future that was born complete calls its listeners through here too, as they are added.
    return captured == null
            && promise.getClass().getName().endsWith("Future")
            && !promise.getClass().getName().endsWith("CloseFuture")
        ? null
        : Engines.enter(Objects.requireNonNullElse(captured, Engines.NOTHING));
  }

  @Hook(
      type = SCHEDULER,
      method = {"schedule(Runnable, long, TimeUnit)", "schedule(Callable, long, TimeUnit)"},
      at = REPLACE_ARGUMENT)
  public static @Nullable Object schedules(@Argument(0) @Nullable Object callback) {
    return Callbacks.bindIfApplications(callback);
  }

  @Hook(type = TIMEOUT, method = "<init>", at = EXIT)
  @AddedField
  public static Object setsATimeout(@Field("task") Object task) {
    boolean again = EXPIRING.get() == task;
    return Engines.inUse() && !again && Callbacks.isApplications(task)
        ? Engines.capture()
        : Engines.NOTHING;
  }

  @Hook(
      type = TIMEOUT,
      method = {"expire", "run"},
      at = AROUND,
      optional = true)
  public static @Nullable Runnable expires(
      @AddedField Object captured, @Field("task") Object task) {
    EXPIRING.set(task);
    Engines.PerEngine entered = Engines.enter(captured);
    return new Runnable() {
      @Override
      public void run() {
        EXPIRING.remove();
        Engines.leave(entered);
      }
    };
  }

  private static @Nullable Object claim(Object promise, Object listener) {
    Queue<Added> known = ADDED.isEmpty() ? null : ADDED.get(promise);
    if (known != null) {
      for (Iterator<Added> each = known.iterator(); each.hasNext(); ) {
        Added added = each.next();
        if (added.refersTo(listener)) {
          each.remove();
          return added.captured;
        }
      }
    }
    return null;
  }
}
