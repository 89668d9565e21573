package dev.ambit.agent.library.executors;

import static dev.ambit.agent.hook.Place.AROUND;
import static dev.ambit.agent.hook.Place.EXIT;
import static dev.ambit.agent.hook.Place.INSTEAD_OF_CALL;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.ExecuteCall;
import dev.ambit.agent.runtime.Origin;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.PendingTasks;
import org.jspecify.annotations.Nullable;

/**
 * Carries context through any executor but the JDK's, such as Netty's, Tomcat's, Jetty's or one
 * written by hand. It notes each task's context in {@code execute}, and enters it where the
 * executor calls {@code run}.
 */
@Library("executors")
public final class ExecutorHooks {
  private static final String ADAPTER = "java.util.concurrent.Executors$RunnableAdapter";

  private ExecutorHooks() {}

  @Hook(type = Hook.ANY_EXECUTOR, method = "execute(Runnable)", at = AROUND)
  public static @Nullable Runnable takes(
      @This Object executor, @Argument(0) @Nullable Runnable task) {
    ExecuteCall outer = ExecuteCall.current();
    if (task == null || !Engines.inUse() || (outer != null && outer.isOf(task))) {
      return null;
    }
    // The pool behind such an executor decides, so that one hand-off is captured once.
    if (outer == null && CodeOrigins.of(executor.getClass()) == Origin.PASSES) {
      return null;
    }
    Object callers = Engines.capture();
    Object captured = Ownership.contextInExecute(task, callers);
    // The application's task is noted even with nothing, to keep it from showing its runner's
    // context.
    boolean recorded =
        captured != Engines.NOTHING || CodeOrigins.of(task.getClass()) != Origin.LIBRARY;
    return recorded || callers != Engines.NOTHING
        ? ExecuteCall.begin(task, callers, captured, recorded)
        : null;
  }

  @Hook(type = Hook.ANY_EXECUTOR, method = "*", at = INSTEAD_OF_CALL, call = "run")
  public static void run(Runnable task) {
    ExecuteCall call = ExecuteCall.current();
    if (call != null && call.isOf(task)) {
      call.runInPlace();
      return;
    }
    Object captured = PendingTasks.claim(task);
    if (captured == null) {
      task.run();
    } else if (call != null) {
      call.runAnother(captured, task);
    } else {
      Engines.run(captured, task);
    }
  }

  /**
   * For a class that merely has a queue. On a thread with a context, this is taken for a plain
   * call.
   */
  @Hook(type = Hook.ANY_EXECUTOR, method = "*", at = INSTEAD_OF_CALL, call = "run", optional = true)
  public static void runFromAQueue(Runnable task) {
    if (PendingTasks.contains(task) && Engines.capture() == Engines.NOTHING) {
      run(task);
    } else {
      task.run();
    }
  }

  /** An executor may queue a future of the task, and never call {@code run} itself. */
  @Hook(type = ADAPTER, method = "<init>", at = EXIT)
  public static void adapted(@This Object adapter, @Argument(0) Runnable task) {
    ExecuteCall call = ExecuteCall.current();
    if (call != null && call.isOf(task)) {
      call.moveTo(adapter);
    }
  }

  @Hook(type = ADAPTER, method = "call", at = AROUND)
  public static @Nullable Runnable adapterRuns(@This Object adapter) {
    Object captured = PendingTasks.claim(adapter);
    return captured == null ? null : Engines.enter(captured);
  }
}
