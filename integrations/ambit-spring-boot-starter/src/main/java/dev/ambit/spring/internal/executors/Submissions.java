package dev.ambit.spring.internal.executors;

import static java.util.Objects.requireNonNull;

import dev.ambit.Operation;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import java.lang.ref.Cleaner;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.Trigger;
import org.springframework.util.ReflectionUtils;

/** Answers each call of one executor or scheduler. */
final class Submissions implements Interceptor {
  private final Carrier carrier;
  private final Arrival arrival;
  private final @Nullable UnaryOperator<Runnable> jobs;
  private final @Nullable ThreadPoolExecutor pool;
  private final @Nullable PoolQueue queue;
  private final @Nullable Object shownQueue;
  private final boolean makesPlainFutures;
  private final Supplier<@Nullable TaskDecorator> decorator;

  /**
   * @param pool the executor, if it is one of the JDK's pools
   * @param jobs null unless each run of a periodic task is a unit of work
   * @param decorator gives the application's decorator, if Ambit applies that
   */
  Submissions(
      @Nullable ThreadPoolExecutor pool,
      Carrier carrier,
      Arrival arrival,
      @Nullable UnaryOperator<Runnable> jobs,
      Supplier<@Nullable TaskDecorator> decorator) {
    this.carrier = carrier;
    this.arrival = arrival;
    this.jobs = jobs;
    this.decorator = decorator;
    this.pool = pool;
    queue = pool == null ? null : new PoolQueue(pool.getQueue());
    shownQueue = pool == null || queue == null ? null : StandIns.nearest(pool.getQueue(), queue);
    makesPlainFutures =
        pool != null
            && Arrays.stream(ReflectionUtils.getAllDeclaredMethods(pool.getClass()))
                .allMatch(
                    method ->
                        !method.getName().matches("submit|newTaskFor")
                            || method
                                .getDeclaringClass()
                                .isAssignableFrom(AbstractExecutorService.class));
    if (pool != null) {
      Discards.watch(pool);
    }
  }

  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    String name = method.getName();
    Object first = arguments.length == 0 ? null : arguments[0];
    Class<?> taken = first == null ? void.class : method.getParameterTypes()[0];
    boolean one =
        (taken == Runnable.class || taken == Callable.class)
            && (name.startsWith("execute")
                || name.startsWith("submit")
                || name.startsWith("schedule"));
    if (first == null || !(one || (taken == Collection.class && name.startsWith("invokeA")))) {
      return other(name, arguments, call);
    }
    if (first instanceof JobRun || isPeriodic(name, arguments)) {
      if (jobs != null
          && first instanceof Runnable task
          && (task instanceof JobRun || carrier.isAJob(task))) {
        arguments[0] = jobs.apply(task);
      }
      return call.call();
    }
    HandOver handOver = new HandOver(carrier, name.startsWith("schedule"));
    boolean pending = false;
    try {
      Object result =
          !one
              ? invokeEach(handOver, arguments, call)
              : makesPlainFutures && name.equals("submit")
                  ? submit(handOver, first, taken, arguments)
                  : give(handOver, method, taken == Runnable.class, arguments, call);
      pending = one;
      return result;
    } finally {
      if (!pending) {
        handOver.abandon();
      }
    }
  }

  private @Nullable Object give(
      HandOver handOver,
      Method method,
      boolean runnable,
      @Nullable Object[] arguments,
      Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object task = requireNonNull(arguments[0]);
    arguments[0] = handOver.wrap(task, task, runnable, decorator.get(), arrival);
    Object result = handOver.make(call);
    return handOver.holds.isEmpty()
        ? result
        : handedOut(result, method.getReturnType(), handOver.holds.get(0));
  }

  /**
   * Does what the pool's own submit does, so that the future in its queue is the one that is
   * returned.
   */
  private Future<?> submit(
      HandOver handOver, Object task, Class<?> taken, @Nullable Object[] arguments)
      throws Throwable {
    TaskDecorator users = decorator.get();
    boolean runnable = taken == Runnable.class;
    // A decorator is given the future, and Ambit goes around both.
    Object work = users == null ? handOver.wrap(task, task, runnable, null, arrival) : task;
    SubmittedTask<?> future =
        runnable
            ? new SubmittedTask<>(
                Executors.callable((Runnable) work, arguments.length > 1 ? arguments[1] : null),
                work)
            : new SubmittedTask<>((Callable<?>) work, work);
    Runnable queued =
        users == null ? future : (Runnable) handOver.wrap(future, task, true, users, arrival);
    handOver.holds.forEach(future::holding);
    handOver.make(
        () -> {
          requireNonNull(pool).execute(queued);
          return null;
        });
    return future;
  }

  /** The pool's own futures get any decorator, which is then outside. */
  private @Nullable Object invokeEach(
      HandOver handOver, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Arrival inside = decorator.get() == null ? arrival : Arrival.ADDING;
    List<Object> tasks = new ArrayList<>();
    for (Object task : (Collection<?>) requireNonNull(arguments[0])) {
      tasks.add(handOver.wrap(task, task, false, null, inside));
    }
    arguments[0] = tasks;
    return handOver.make(call);
  }

  private @Nullable Object other(
      String method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    if (queue != null && method.equals("getQueue")) {
      return shownQueue;
    }
    if (queue != null && method.equals("remove") && arguments.length == 1) {
      return queue.remove(arguments, call);
    }
    if (queue != null && method.equals("purge")) {
      queue.releaseCancelled();
    }
    Object result = call.call();
    return method.equals("shutdownNow") && result instanceof List<?> waiting
        ? waiting.stream().map(CarriedTask::abandoned).collect(Collectors.toList())
        : result;
  }

  private static boolean isPeriodic(String method, @Nullable Object[] arguments) {
    return method.startsWith("schedule")
        && (!method.equals("schedule")
            || (arguments.length > 1 && arguments[1] instanceof Trigger));
  }

  /** A cancelled task may stay queued until it is due, but must not hold its request that long. */
  @SuppressWarnings("FutureReturnValueIgnored") // it is the caller's result
  private static @Nullable Object handedOut(
      @Nullable Object result, Class<?> declared, HeldContext held) {
    if (result instanceof CompletableFuture<?> future && declared == CompletableFuture.class) {
      return HandedFutures.forCaller(future);
    }
    if (!(result instanceof Future<?> future) || !declared.isInterface() || !held.holdsScopes()) {
      return result;
    }
    Cleaner.Cleanable hold = held.abandoner();
    Interceptor releasing =
        (method, arguments, call) -> {
          Object answer = call.call();
          if (method.getName().equals("cancel") && Boolean.TRUE.equals(answer)) {
            hold.clean();
          }
          return answer;
        };
    return StandIns.nearest(future, releasing);
  }
}
