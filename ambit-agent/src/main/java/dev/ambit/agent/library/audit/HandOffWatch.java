package dev.ambit.agent.library.audit;

import static java.util.Objects.requireNonNull;

import dev.ambit.agent.audit.HandOffs;
import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.hook.This;
import java.lang.ref.WeakReference;
import java.util.TimerTask;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/**
 * Watches the JDK's hand-offs. It wraps no task, so the hooks that carry see what they see without
 * it.
 */
@Library("the JDK's hand-offs, for the audit")
public final class HandOffWatch {
  private static final String POOL = "java.util.concurrent.ThreadPoolExecutor";
  private static final String FUTURE = "java.util.concurrent.CompletableFuture";
  private static final String FORK_JOIN = "java.util.concurrent.ForkJoinPool";
  private static final String TASK = "java.util.concurrent.ForkJoinTask";
  private static final String TIMER = "java.util.TimerThread";

  /** The task that a timer's thread has last looked at. */
  private static final ThreadLocal<@Nullable WeakReference<Object>> DUE = new ThreadLocal<>();

  private HandOffWatch() {}

  @Hook(type = POOL, method = "execute", at = Place.ENTRY)
  public static void submitted(@Argument(0) @Nullable Runnable task) {
    if (task != null) {
      HandOffs.submitted(task, false);
    }
  }

  @Hook(
      type = "java.util.concurrent.ScheduledThreadPoolExecutor",
      method = "delayedExecute",
      at = Place.ENTRY)
  public static void scheduled(@Argument(0) RunnableScheduledFuture<?> task) {
    HandOffs.submitted(task, task.isPeriodic());
  }

  @Hook(type = POOL, method = "reject", at = Place.ENTRY)
  public static void rejected(@Argument(0) Runnable task) {
    HandOffs.rejected(task);
  }

  @Hook(type = POOL, method = "runWorker", at = Place.INSTEAD_OF_CALL, call = "run")
  public static void run(Runnable task) {
    HandOffs.workerRuns(task);
    task.run();
  }

  @Hook(type = POOL, method = "runWorker", at = Place.BEFORE_CALL, call = "getTask")
  public static void free() {
    HandOffs.workerIsFree();
  }

  @Hook(type = FUTURE + "$UniCompletion", method = "<init>", at = Place.EXIT)
  public static void added(@This Object stage) {
    HandOffs.made(stage, true);
  }

  @Hook(
      type = {
        FUTURE + "$UniApply",
        FUTURE + "$UniAccept",
        FUTURE + "$UniRun",
        FUTURE + "$UniWhenComplete",
        FUTURE + "$UniHandle",
        FUTURE + "$UniExceptionally",
        FUTURE + "$UniComposeExceptionally",
        FUTURE + "$UniCompose",
        FUTURE + "$BiApply",
        FUTURE + "$BiAccept",
        FUTURE + "$BiRun",
        FUTURE + "$OrApply",
        FUTURE + "$OrAccept",
        FUTURE + "$OrRun"
      },
      method = "tryFire",
      at = Place.AROUND)
  public static @Nullable Runnable fires(@This Object stage) {
    return HandOffs.runs(stage);
  }

  @Hook(type = FUTURE + "$TaskSubmitter", method = "<init>", at = Place.EXIT)
  public static void delayed(@This Object submitter) {
    HandOffs.made(submitter, false);
  }

  @Hook(type = FUTURE + "$TaskSubmitter", method = "run", at = Place.AROUND)
  public static @Nullable Runnable delayEnds(@This Object submitter) {
    return HandOffs.runs(submitter);
  }

  @Hook(type = TASK, method = "fork", at = Place.ENTRY)
  public static void forked(@This Object task) {
    HandOffs.made(task, false);
  }

  @Hook(type = FORK_JOIN, method = "poolSubmit", at = Place.ENTRY, since = 19)
  public static void submittedFromAnywhere(
      @This ForkJoinPool pool, @Argument @Nullable ForkJoinTask<?> task) {
    submittedTo(pool, task);
  }

  /** A stage is its adder's, whoever submits it. */
  @Hook(type = FORK_JOIN, method = "externalSubmit", at = Place.ENTRY)
  public static void submittedTo(
      @This ForkJoinPool pool, @Argument @Nullable ForkJoinTask<?> task) {
    if (task != null
        && !pool.getFactory().getClass().getName().startsWith("java.lang.VirtualThread")
        && !HandOffs.isKnown(task)) {
      HandOffs.made(task, false);
    }
  }

  @Hook(type = TASK, method = "doExec", at = Place.AROUND)
  public static @Nullable Runnable executes(@This Object task) {
    return HandOffs.runs(task);
  }

  @Hook(type = "java.lang.Thread", method = "start", at = Place.BEFORE_CALL, call = "start0")
  public static void starts(@This Thread thread) {
    if (!thread.getClass().getName().endsWith("CarrierThread")) {
      HandOffs.starts(thread);
    }
  }

  @Hook(
      type = "java.lang.VirtualThread",
      method = "start(ThreadContainer)",
      at = Place.ENTRY,
      since = 19)
  public static void startsVirtual(@This Thread thread) {
    HandOffs.starts(thread);
  }

  @Hook(type = "java.util.Timer", method = "sched(TimerTask, long, long)", at = Place.ENTRY)
  public static void timed(@Argument(0) TimerTask task, @Argument(2) long period) {
    HandOffs.submitted(task, period != 0);
  }

  @Hook(type = TIMER, method = "mainLoop", at = Place.AFTER_CALL, call = "getMin")
  public static void next(@Result Object task) {
    DUE.set(new WeakReference<>(task));
  }

  @Hook(type = TIMER, method = "mainLoop", at = Place.BEFORE_CALL, call = "run")
  public static void due() {
    HandOffs.workerRuns(requireNonNull(requireNonNull(DUE.get()).get()));
  }

  @Hook(type = TIMER, method = "mainLoop", at = Place.AFTER_CALL, call = "run")
  public static void ran() {
    HandOffs.workerIsFree();
  }
}
