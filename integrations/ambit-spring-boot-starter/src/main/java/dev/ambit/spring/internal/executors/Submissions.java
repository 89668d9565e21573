package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.hold.internal.Holds;
import dev.ambit.scope.internal.HeldContext;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.JobRun;
import dev.ambit.spring.internal.StandIns;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.Trigger;

/** Gives each task that is submitted to one executor or scheduler its submitter's context. */
final class Submissions implements Interceptor {
  private final Object executor;
  private final BooleanSupplier detached;
  private final @Nullable Supplier<Boundary> jobs;
  private final TaskWrappers wrappers;
  private final @Nullable Discards discards;

  /**
   * @param jobs null unless each run of a periodic task is a unit of work
   */
  Submissions(Object executor, BooleanSupplier detached, @Nullable Supplier<Boundary> jobs) {
    this.executor = executor;
    this.detached = detached;
    this.jobs = jobs;
    this.discards = Discards.watch(executor);
    this.wrappers = new TaskWrappers(executor);
  }

  @Override
  public @Nullable Object around(
      Method method, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    String name = method.getName();
    Object first = arguments.length == 0 ? null : arguments[0];
    if (first == null) {
      Object result = call.call();
      return name.equals("shutdownNow") && result instanceof List<?> waiting
          ? waiting.stream().map(Submissions::abandoned).collect(Collectors.toList())
          : result;
    }
    Class<?> taken = method.getParameterTypes()[0];
    if (name.equals("remove")) {
      return remove(first, arguments, call);
    }
    boolean one =
        (taken == Runnable.class || taken == Callable.class)
            && (name.startsWith("execute")
                || name.startsWith("submit")
                || name.startsWith("schedule"));
    if (first instanceof JobRun
        || !(one || (taken == Collection.class && name.startsWith("invokeA")))) {
      return call.call();
    }
    Submitter submitter = Submitter.of(first);
    if (submitter == Submitter.LIBRARY && !detached.getAsBoolean()) {
      return call.call();
    }
    if (first instanceof Runnable task && isPeriodic(name, arguments)) {
      arguments[0] = jobs == null ? task : JobRun.of(jobs, task);
      return call.call();
    }
    boolean owned =
        submitter == Submitter.OWNER
            && !detached.getAsBoolean()
            && !(first instanceof Runnable task && Submitter.servesEverybody(task));
    List<HeldContext> holds = new ArrayList<>(1);
    Function<Object, Object> carry =
        task -> {
          HeldContext held =
              !owned
                  ? nobody()
                  : name.startsWith("schedule") ? Timers.capture(task) : Holds.forTask();
          holds.add(held);
          return taken == Runnable.class
              ? wrappers.wrap((Runnable) task, held, owned)
              : wrappers.wrap((Callable<?>) task, held);
        };
    boolean pending = false;
    try {
      arguments[0] =
          one ? carry.apply(first) : ((Collection<?>) first).stream().map(carry).toList();
      Object result = call.call();
      pending = one;
      return one ? handedOut(result, method.getReturnType(), holds.get(0)) : result;
    } finally {
      if (!pending) {
        holds.forEach(HeldContext::abandon);
      }
    }
  }

  static HeldContext nobody() {
    return new HeldContext(Context.empty(), null);
  }

  private static boolean isPeriodic(String method, @Nullable Object[] arguments) {
    return method.startsWith("schedule")
        && (!method.equals("schedule")
            || (arguments.length > 1 && arguments[1] instanceof Trigger));
  }

  /** A cancelled task may stay queued until it is due, but must not hold its request that long. */
  @SuppressWarnings("FutureReturnValueIgnored") // it is the caller's result
  private @Nullable Object handedOut(@Nullable Object result, Class<?> declared, HeldContext held) {
    Runnable release = held.abandoner()::clean;
    if (result instanceof CompletableFuture<?> future && declared == CompletableFuture.class) {
      return HandedFutures.forCaller(future, release);
    }
    if (!(result instanceof Future<?> future) || !declared.isInterface() || !held.holdsScopes()) {
      return result;
    }
    if (discards != null) {
      discards.submitted(future, release);
    }
    Interceptor releasing =
        (method, arguments, call) -> {
          Object answer = call.call();
          if (method.getName().equals("cancel") && Boolean.TRUE.equals(answer)) {
            release.run();
          }
          return answer;
        };
    return Objects.requireNonNullElseGet(
        StandIns.of(future, releasing), () -> StandIns.ofInterfaces(future, releasing));
  }

  private @Nullable Object remove(
      Object task, @Nullable Object[] arguments, Operation<@Nullable Object, Throwable> call)
      throws Throwable {
    Object queued = StandIns.original(task);
    if (executor instanceof ThreadPoolExecutor pool) {
      for (Runnable each : pool.getQueue()) {
        CarriedTask carried = CarriedTask.behind(each);
        if (carried != null && carried.original.equals(queued)) {
          queued = each;
          break;
        }
      }
    }
    arguments[0] = queued;
    Object removed = call.call();
    if (Boolean.TRUE.equals(removed)) {
      abandoned(queued);
    }
    return removed;
  }

  /** Releases a task that will not run, and returns it as it was submitted. */
  private static @Nullable Object abandoned(@Nullable Object task) {
    CarriedTask carried = CarriedTask.behind(task);
    if (carried == null) {
      return task;
    }
    carried.held.abandon();
    return carried.original;
  }
}
