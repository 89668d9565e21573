package dev.ambit.spring.internal.executors;

import dev.ambit.Operation;
import dev.ambit.scope.internal.HeldContext;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A task with its submitter's context. It also answers for a stand-in that has the task's types.
 */
class CarriedTask implements Runnable, Interceptor {
  final HeldContext held;
  final Runnable original;
  private final Runnable work;

  /**
   * @param work runs {@code original}
   */
  CarriedTask(HeldContext held, Runnable original, Runnable work) {
    this.held = held;
    this.original = original;
    this.work = work;
  }

  /** Returns null if {@code task} is not one that this made. */
  static @Nullable CarriedTask behind(@Nullable Object task) {
    Object own = task instanceof StandIns.StandIn standIn ? standIn.ambitInterceptor() : task;
    return own instanceof CarriedTask carried ? carried : null;
  }

  @Override
  public final void run() {
    held.run(work);
  }

  @Override
  public final @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (method.getName().equals("run") && arguments.length == 0) {
      run();
      return null;
    }
    Object result = call.call();
    if (method.getName().equals("cancel") && Boolean.TRUE.equals(result)) {
      held.abandon();
    }
    return result;
  }

  @Override
  public final String toString() {
    return original.toString();
  }

  /** Keeps a comparable task's place in a priority queue. */
  @SuppressWarnings("ComparableType") // the queue may also hold tasks that were not wrapped
  static final class Ordered extends CarriedTask implements Comparable<Runnable> {
    Ordered(HeldContext held, Runnable original, Runnable work) {
      super(held, original, work);
    }

    @Override
    @SuppressWarnings("unchecked") // as unchecked as the queue's own comparison would be
    public int compareTo(Runnable other) {
      CarriedTask carried = behind(other);
      return ((Comparable<Runnable>) original)
          .compareTo(carried == null ? other : carried.original);
    }
  }
}
