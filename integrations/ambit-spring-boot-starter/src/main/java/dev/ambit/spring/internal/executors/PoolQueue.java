package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Operation;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;

/**
 * Shows a pool's queue as it would be without Ambit. A task that is taken from it lets go of its
 * request.
 */
final class PoolQueue extends AbstractCollection<@Nullable Object> implements Interceptor {
  private static final Set<String> BY_VIEW =
      Set.of(
          "contains",
          "containsAll",
          "forEach",
          "iterator",
          "parallelStream",
          "removeAll",
          "removeIf",
          "retainAll",
          "spliterator",
          "stream",
          "toArray");

  private final BlockingQueue<Runnable> queue;

  PoolQueue(BlockingQueue<Runnable> queue) {
    this.queue = queue;
  }

  /** Returns what is queued for a task or a future that a user has, or else that itself. */
  @Nullable Object queuedFor(@Nullable Object task) {
    Object wanted = StandIns.original(task);
    for (Runnable each : queue) {
      if (wanted != null && wanted.equals(CarriedTask.unwrapped(each))) {
        return each;
      }
    }
    return wanted;
  }

  void releaseCancelled() {
    queue.stream()
        .filter(each -> each instanceof Future<?> future && future.isCancelled())
        .forEach(CarriedTask::abandoned);
  }

  @Override
  @SuppressWarnings("unchecked") // as drainTo declares it
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    String name = method.getName();
    if (BY_VIEW.contains(name)) {
      return AopUtils.invokeJoinpointUsingReflection(
          this, Collection.class.getMethod(name, method.getParameterTypes()), arguments);
    }
    switch (name) {
      case "clear" -> {
        drainTo(new ArrayList<>(), Integer.MAX_VALUE);
        return call.call();
      }
      case "drainTo" -> {
        return drainTo(
            (Collection<@Nullable Object>) requireNonNull(arguments[0]),
            arguments.length == 1 ? Integer.MAX_VALUE : (Integer) requireNonNull(arguments[1]));
      }
      case "remove" -> {
        return arguments.length == 0 ? CarriedTask.abandoned(call.call()) : remove(arguments, call);
      }
      case "poll", "take" -> {
        return CarriedTask.abandoned(call.call());
      }
      default -> {
        return CarriedTask.unwrapped(call.call());
      }
    }
  }

  /** Answers {@code remove(task)}, of the queue or of its pool. */
  @Nullable Object remove(@Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    arguments[0] = queuedFor(arguments[0]);
    Object removed = call.call();
    if (Boolean.TRUE.equals(removed)) {
      CarriedTask.abandoned(arguments[0]);
    }
    return removed;
  }

  private int drainTo(Collection<@Nullable Object> target, int most) {
    List<Runnable> taken = new ArrayList<>();
    queue.drainTo(taken, most);
    taken.forEach(task -> target.add(CarriedTask.abandoned(task)));
    return taken.size();
  }

  @Override
  public int size() {
    return queue.size();
  }

  @Override
  public Spliterator<@Nullable Object> spliterator() {
    return Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED);
  }

  @Override
  public Iterator<@Nullable Object> iterator() {
    Iterator<Runnable> all = queue.iterator();
    return new Iterator<@Nullable Object>() {
      private @Nullable Runnable last;

      @Override
      public boolean hasNext() {
        return all.hasNext();
      }

      @Override
      public @Nullable Object next() {
        last = all.next();
        return CarriedTask.unwrapped(last);
      }

      @Override
      public void remove() {
        all.remove();
        CarriedTask.abandoned(last);
      }
    };
  }
}
