package dev.ambit.agent.library.pools;

import static dev.ambit.agent.hook.Place.AFTER_CALL;
import static dev.ambit.agent.hook.Place.BEFORE_CALL;
import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Field;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.LibrarySwitch;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.StartingThreads;
import dev.ambit.agent.runtime.WeakTable;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Carries context through a ThreadPoolExecutor without touching its tasks. A worker enters a task's
 * context when it takes the task and leaves when it asks for the next, so the hooks are inside.
 */
@Library(value = PoolHooks.POOL, addsFieldTo = PoolHooks.FUTURE)
public final class PoolHooks {
  static final String POOL = "java.util.concurrent.ThreadPoolExecutor";
  static final String FUTURE = "java.util.concurrent.FutureTask";
  private static final String SCHEDULER = "java.util.concurrent.ScheduledThreadPoolExecutor";

  private static final LibrarySwitch SWITCH = LibrarySwitch.of(PoolHooks.class);

  private static final WeakTable<PoolState> POOLS = new WeakTable<>();

  /** The contexts of tasks that are handed straight to a new worker. */
  private static final WeakTable<Object> FIRST_TASKS = new WeakTable<>();

  private static final ThreadLocal<@Nullable WorkerState> WORKER = new ThreadLocal<>();

  /** Saves the look-up of a pool until any has been given a context. */
  private static volatile boolean anyRecording;

  private PoolHooks() {}

  @Hook(type = POOL, method = "execute", at = INSTEAD_OF_CALL, call = "offer")
  public static boolean offer(
      BlockingQueue<Runnable> queue, Object task, @This ThreadPoolExecutor pool) {
    return enqueue(queue, (Runnable) task, pool, contextOf(task));
  }

  @Hook(type = SCHEDULER, method = "delayedExecute", at = INSTEAD_OF_CALL, call = "add")
  public static boolean schedule(
      BlockingQueue<Runnable> queue, Object task, @This ThreadPoolExecutor pool) {
    boolean periodic = ((RunnableScheduledFuture<?>) task).isPeriodic();
    // A scheduled task is queued once, so one with no context needs no record.
    Object captured = periodic ? Engines.NOTHING : contextOf(task);
    return captured == Engines.NOTHING
        ? queue.add((Runnable) task)
        : enqueue(queue, (Runnable) task, pool, captured);
  }

  private static boolean enqueue(
      BlockingQueue<Runnable> queue, Runnable task, ThreadPoolExecutor pool, Object captured) {
    if (FutureContexts.hasField(task)) {
      FutureContexts.exchange(task, captured);
      PoolState known = anyRecording ? POOLS.get(pool) : null;
      if (known != null && !known.hasHadFutures) {
        known.hasHadFutures = true;
      }
      return queue.offer(task);
    }
    QueuedContexts contexts = contextsFor(pool, queue, captured);
    if (contexts == null) {
      return queue.offer(task);
    }
    Submissions.Submission submission = contexts.record(task, captured, queue);
    boolean queued = false;
    try {
      queued = queue.offer(task);
      return queued;
    } finally {
      contexts.settle(submission, queued);
    }
  }

  /** A handler of the user's own may put the task on the queue, as a blocking one does. */
  @Hook(type = POOL, method = "reject", at = INSTEAD_OF_CALL, call = "rejectedExecution")
  public static void reject(
      RejectedExecutionHandler handler,
      Runnable task,
      ThreadPoolExecutor pool,
      @Field("workQueue") BlockingQueue<Runnable> queue) {
    Object captured = handler.getClass().getClassLoader() == null ? null : contextOf(task);
    if (FutureContexts.hasField(task)) {
      FutureContexts.exchange(task, captured);
      captured = null;
    }
    QueuedContexts contexts = captured == null ? null : contextsFor(pool, queue, captured);
    if (captured == null || contexts == null) {
      handler.rejectedExecution(task, pool);
      return;
    }
    Submissions.Submission submission = contexts.record(task, captured, queue);
    try {
      handler.rejectedExecution(task, pool);
    } finally {
      contexts.settle(submission, contexts.hasUnrecorded(submission, queue));
    }
  }

  @Hook(type = POOL, method = "remove", at = INSTEAD_OF_CALL, call = "remove")
  public static boolean remove(
      BlockingQueue<Runnable> queue, @Nullable Object task, @This ThreadPoolExecutor pool) {
    QueuedContexts contexts = contextsOf(pool);
    Object removed = task;
    // The queue removes the first task that is equal, which may be another object.
    if (contexts != null && task != null && !(task instanceof Future<?>)) {
      for (Runnable queued : queue) {
        if (task.equals(queued)) {
          removed = queued;
          break;
        }
      }
    }
    boolean found = queue.remove(task);
    if (found && removed != null) {
      QueuedContexts.claimFrom(contexts, removed);
    }
    return found;
  }

  @Hook(
      type = POOL + "$DiscardOldestPolicy",
      method = "rejectedExecution",
      at = INSTEAD_OF_CALL,
      call = "poll")
  public static @Nullable Object discardOldest(
      BlockingQueue<Runnable> queue, @Argument(1) ThreadPoolExecutor pool) {
    Runnable oldest = queue.poll();
    if (oldest != null) {
      QueuedContexts.claimFrom(contextsOf(pool), oldest);
    }
    return oldest;
  }

  /** A cancelled task may stay queued until it is due, but its context need not. */
  @Hook(type = SCHEDULER + "$ScheduledFutureTask", method = "cancel", at = EXIT)
  public static void cancelled(
      @Field("this$0") ThreadPoolExecutor pool, @Field("outerTask") Runnable task) {
    QueuedContexts contexts = contextsOf(pool);
    if (contexts != null) {
      contexts.claim(task);
    }
  }

  /** Called when a future completes or is cancelled. */
  @Hook(type = FUTURE, method = "finishCompletion", at = ENTRY)
  public static void finished(@This FutureTask<?> future) {
    FutureContexts.clear(future);
  }

  @Hook(type = POOL, method = "shutdownNow", at = AFTER_CALL, call = "drainQueue")
  public static void drained(@Result List<Runnable> tasks) {
    for (Runnable task : tasks) {
      QueuedContexts.claimFrom(null, task);
    }
  }

  @Hook(
      type = POOL,
      method = {"purge", "shutdown", "shutdownNow"},
      at = EXIT)
  public static void sweep(
      @This ThreadPoolExecutor pool, @Field("workQueue") BlockingQueue<Runnable> queue) {
    QueuedContexts contexts = contextsOf(pool);
    if (contexts != null) {
      contexts.sweep(queue, true);
    }
  }

  @Hook(type = POOL + "$Worker", method = "<init>", at = EXIT)
  public static void workerMade(
      @This Object worker,
      @Field("thread") @Nullable Thread thread,
      @Field("firstTask") @Nullable Runnable firstTask) {
    if (thread != null) {
      StartingThreads.beginEmpty(thread);
      if (firstTask != null) {
        FIRST_TASKS.put(worker, contextOf(firstTask));
      }
    }
  }

  @Hook(type = POOL, method = "runWorker(Worker)", at = ENTRY)
  public static void workerStarts(
      @This ThreadPoolExecutor pool,
      @Field("workQueue") BlockingQueue<Runnable> queue,
      @Argument(0) Object worker) {
    WorkerState own = new WorkerState(stateOf(pool), queue);
    WORKER.set(own);
    Object captured = FIRST_TASKS.remove(worker);
    if (captured != null) {
      own.enter(captured);
    }
  }

  @Hook(type = POOL, method = "runWorker", at = BEFORE_CALL, call = "getTask")
  public static void asksForTask() {
    WorkerState worker = WORKER.get();
    if (worker != null) {
      worker.asksForTask();
    }
  }

  @Hook(type = POOL, method = "runWorker", at = AFTER_CALL, call = "getTask")
  public static void tookTask(@Result @Nullable Runnable task) {
    WorkerState worker = WORKER.get();
    if (worker != null) {
      worker.took(task);
    }
  }

  @Hook(type = POOL, method = "runWorker", at = BEFORE_CALL, call = "processWorkerExit")
  public static void workerEnds() {
    WorkerState worker = WORKER.get();
    if (worker != null) {
      WORKER.remove();
      worker.ends();
    }
  }

  private static Object contextOf(Object task) {
    return Ownership.needsNothing(task)
        ? Engines.NOTHING
        : Ownership.contextOf(task, SWITCH.capture());
  }

  private static PoolState stateOf(ThreadPoolExecutor pool) {
    PoolState known = POOLS.get(pool);
    return known != null ? known : POOLS.putIfAbsent(pool, new PoolState());
  }

  private static @Nullable QueuedContexts contextsOf(ThreadPoolExecutor pool) {
    PoolState known = anyRecording ? POOLS.get(pool) : null;
    return known == null ? null : known.contexts;
  }

  /** A pool keeps no records until it is first given a context. */
  private static @Nullable QueuedContexts contextsFor(
      ThreadPoolExecutor pool, BlockingQueue<Runnable> queue, Object captured) {
    QueuedContexts contexts = contextsOf(pool);
    if (contexts != null || captured == Engines.NOTHING) {
      return contexts;
    }
    anyRecording = true;
    return stateOf(pool).startRecording(queue);
  }
}
