package dev.ambit.spring.internal.executors;

import dev.ambit.Operation;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A task with the context that it is to run in. It also answers for a stand-in that has the task's
 * types.
 */
class CarriedTask implements Interceptor, BooleanSupplier {
  final HeldContext held;
  final Arrival arrival;

  /** What the executor would have been given without Ambit. */
  final Object original;

  CarriedTask(HeldContext held, Arrival arrival, Object original) {
    this.held = held;
    this.arrival = arrival;
    this.original = original;
  }

  /** Returns null if {@code task} is none of Ambit's making. */
  static @Nullable CarriedTask behind(@Nullable Object task) {
    Object own = task instanceof StandIns.StandIn standIn ? standIn.ambitInterceptor() : task;
    return own instanceof CarriedTask carried ? carried : null;
  }

  /** Returns what a queue would hold without Ambit. */
  static @Nullable Object unwrapped(@Nullable Object task) {
    CarriedTask carried = behind(task);
    return carried == null ? task : carried.original;
  }

  /** Releases the request of a task that will not run, and returns it {@link #unwrapped}. */
  static @Nullable Object abandoned(@Nullable Object task) {
    CarriedTask carried = behind(task);
    if (carried != null) {
      carried.held.abandon();
    } else if (task instanceof SubmittedTask<?> future) {
      future.release();
    }
    return unwrapped(task);
  }

  /** Tells the agent whether it can leave this task alone. */
  @Override
  public final boolean getAsBoolean() {
    return arrival == Arrival.REPLACING;
  }

  final <R extends @Nullable Object, X extends Throwable> R enter(Operation<R, X> work) throws X {
    return held.callIn(arrival.contextFor(held.context()), work);
  }

  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    String name = method.getName();
    if (arguments.length == 0 && (name.equals("run") || name.equals("call"))) {
      return enter(call);
    }
    Object result = call.call();
    if (name.equals("cancel") && Boolean.TRUE.equals(result)) {
      held.abandon();
    }
    return result;
  }

  /** An executor's own code may look for a task among those that it has. */
  @Override
  public final boolean equals(@Nullable Object other) {
    return original.equals(unwrapped(other));
  }

  @Override
  public final int hashCode() {
    return original.hashCode();
  }

  @Override
  public final String toString() {
    return original.toString();
  }

  static final class OfCallable extends CarriedTask implements Callable<@Nullable Object> {
    OfCallable(HeldContext held, Arrival arrival, Callable<?> original) {
      super(held, arrival, original);
    }

    @Override
    public @Nullable Object call() throws Exception {
      return this.<@Nullable Object, Exception>enter(((Callable<?>) original)::call);
    }
  }

  static class OfRunnable extends CarriedTask implements Runnable {
    OfRunnable(HeldContext held, Arrival arrival, Runnable original) {
      super(held, arrival, original);
    }

    @Override
    public final void run() {
      enter(
          () -> {
            // Nothing stands between this frame and the call, so the thread need not be read.
            if (original instanceof AsyncCall call && arrival == Arrival.REPLACING) {
              call.runFrom(held.context());
            } else {
              ((Runnable) original).run();
            }
            return original;
          });
    }
  }

  /**
   * A pool purges a task that is a cancelled future, and Spring cancels those that are left at
   * shutdown.
   */
  static final class OfFuture extends OfRunnable implements RunnableFuture<@Nullable Object> {
    private final Future<?> future;

    OfFuture(HeldContext held, Arrival arrival, Runnable original, Future<?> future) {
      super(held, arrival, original);
      this.future = future;
    }

    @Override
    public boolean cancel(boolean interrupt) {
      boolean cancelled = future.cancel(interrupt);
      if (cancelled) {
        held.abandon();
      }
      return cancelled;
    }

    @Override
    public boolean isCancelled() {
      return future.isCancelled();
    }

    @Override
    public boolean isDone() {
      return future.isDone();
    }

    @Override
    public @Nullable Object get() throws InterruptedException, ExecutionException {
      return future.get();
    }

    @Override
    public @Nullable Object get(long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      return future.get(timeout, unit);
    }
  }
}
