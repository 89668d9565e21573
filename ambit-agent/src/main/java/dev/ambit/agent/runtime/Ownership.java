package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose work a task or a thread is, from the code that hands it over.
 *
 * <ul>
 *   <li>What the application hands over is its caller's.
 *   <li>What an executor starts or submits is nobody's, unless it is the task that it was just
 *       given.
 *   <li>What a library hands over is nobody's, unless it runs a callback that the application has
 *       just passed in, and has neither a queue to take others from nor a loop that waits.
 * </ul>
 */
public final class Ownership implements Function<Stream<StackWalker.StackFrame>, Object> {
  private static final StackWalker STACK =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 12);
  private static final int FURTHEST = 64;

  /** Methods that set off a callback which was passed earlier, for their caller. */
  private static final Set<String> STARTERS =
      Set.of(
          "start", "run", "call", "execute", "submit", "launch", "get", "getAll", "load",
          "refresh");

  /** Ambit's wrappers enter a context of their own, whatever they are run in. */
  private static final Set<String> CARRIES_ITS_OWN =
      Set.of(
          "dev.ambit.concurrent.Hop",
          "dev.ambit.scope.HeldTask",
          "dev.ambit.spring.internal.executors.CarriedTask$OfRunnable",
          "dev.ambit.spring.internal.executors.CarriedTask$OfFuture");

  private final Object task;
  private final Object captured;
  private final @Nullable ExecuteCall call;
  private final boolean inExecute;

  private Ownership(Object task, Object captured, @Nullable ExecuteCall call, boolean inExecute) {
    this.task = task;
    this.captured = captured;
    this.call = call;
    this.inExecute = inExecute;
  }

  /** Returns the context for a task or thread that is being handed to the JDK. */
  public static Object contextOf(Object task, Object captured) {
    return decide(task, captured, false);
  }

  /** The same, at the start of another executor's {@code execute}. */
  public static Object contextInExecute(Object task, Object captured) {
    return decide(task, captured, true);
  }

  /** Returns the context for a function that does one job, whoever hands it over. */
  public static Object contextOfJob(Object function, Object captured) {
    if (captured == Engines.NOTHING) {
      return captured;
    }
    Origin origin = CodeOrigins.of(function.getClass());
    if (origin != Origin.LIBRARY
        && origin != Origin.DETACHED
        && !ExecutorClasses.queues(function.getClass())) {
      return captured;
    }
    if (origin == Origin.LIBRARY && AsyncMethodCalls.isOwn(function)) {
      return captured;
    }
    TaskContents contents = new TaskContents(function, null);
    return origin == Origin.DETACHED || contents.reachesQueue()
        ? Engines.NOTHING
        : contents.holdsCallback() ? captured : contextOf(function, captured);
  }

  private static Object decide(Object task, Object captured, boolean inExecute) {
    ExecuteCall call = ExecuteCall.current();
    if (call != null && call.isOf(task)) {
      return call.passOn(captured);
    }
    if ((call == null && DirectCalls.claim(task)) || OwnedTask.is(task)) {
      return captured;
    }
    if (captured == Engines.NOTHING
        && (call == null || !call.isPending())
        && !PendingTasks.contains(task)) {
      return captured;
    }

    if (CARRIES_ITS_OWN.contains(task.getClass().getName())) {
      return call == null ? captured : call.passOn(captured);
    }
    // A stage's function has its own context, and a bound callback has too.
    if (task instanceof CompletableFuture.AsynchronousCompletionTask
        && CodeOrigins.of(task.getClass()) == Origin.PLUMBING) {
      return captured;
    }
    return Callbacks.isBound(task)
        ? Engines.NOTHING
        : STACK.walk(new Ownership(task, captured, call, inExecute));
  }

  @Override
  public Object apply(Stream<StackWalker.StackFrame> stack) {
    Iterator<StackWalker.StackFrame> frames = stack.iterator();
    boolean ownFrame = inExecute;
    boolean mayBeInCall = call != null;
    boolean throughQueue = false;
    StackWalker.StackFrame executor = null;
    StackWalker.StackFrame library = null;
    Origin submitter = null;
    for (int seen = 0; frames.hasNext() && seen < FURTHEST; seen++) {
      StackWalker.StackFrame frame = frames.next();
      Class<?> type = frame.getDeclaringClass();
      Origin origin = CodeOrigins.of(type);
      if (origin == Origin.DETACHED && submitter == null) {
        return Engines.NOTHING;
      }
      boolean ofExecutor = ExecutorClasses.isOrIsIn(type);
      if (ownFrame) {
        ownFrame = origin == Origin.PLUMBING && CodeOrigins.isJdks(type);
        continue;
      }
      if (mayBeInCall) {
        String method = frame.getMethodName();
        if (method.equals("execute")
            && !CodeOrigins.isJdks(type)
            && (ofExecutor || takesATask(frame))) {
          return withinCall(requireNonNull(call));
        }
        // Past one of these, this is the task's own code, which the executor is running in place.
        mayBeInCall =
            !(method.equals("run") || method.equals("rejectedExecution") || method.equals("call"));
      }
      if (submitter != null || origin == Origin.PLUMBING) {
        if (submitter != null && !mayBeInCall) {
          break;
        }
      } else if (ofExecutor && library == null) {
        executor = frame;
        throughQueue |= ExecutorClasses.queues(type);
      } else if (origin == Origin.LIBRARY) {
        library = frame;
      } else if (origin != Origin.APPLICATION
          || library != null
          || !isExecutorLambda(frame)
          || !frames.hasNext()) {
        submitter = origin;
        if (!mayBeInCall) {
          break;
        }
      }
    }
    return decideBy(submitter, library, executor, throughQueue);
  }

  /** An executor is handing something over while it takes a task. */
  private Object withinCall(ExecuteCall taking) {
    TaskContents contents = new TaskContents(task, taking.task);
    if (!contents.holdsWanted() || contents.reachesQueue()) {
      return Engines.NOTHING;
    }
    return taking.passOn(captured);
  }

  /**
   * @param submitter the first code on the stack that is the application's or a framework's
   * @param library the method of a library that it called, if any
   * @param executor the outermost method of the executors that the task came through, if any
   */
  private Object decideBy(
      @Nullable Origin submitter,
      StackWalker.@Nullable StackFrame library,
      StackWalker.@Nullable StackFrame executor,
      boolean throughQueue) {
    if (executor != null && !(task instanceof Future<?> && submits(executor))) {
      // It is passing on a task that it had queued.
      Object earlier = throughQueue ? PendingTasks.claim(task) : null;
      if (earlier != null) {
        return earlier;
      }
      if ((throughQueue && !submits(executor)) || new TaskContents(task, null).reachesQueue()) {
        return Engines.NOTHING;
      }
    }
    if (throughQueue && new TaskContents(task, null).reachesQueue()) {
      return Engines.NOTHING;
    }
    if (library == null) {
      if (CodeOrigins.of(task.getClass()) != Origin.APPLICATION
          && new TaskContents(task, null).isALibrarysLoop()) {
        return Engines.NOTHING;
      }
      return submitter == Origin.SIBLING && new TaskContents(task, null).reachesQueue()
          ? Engines.NOTHING
          : captured;
    }
    if (submitter == null) {
      return Engines.NOTHING;
    }
    TaskContents contents = new TaskContents(task, null);
    boolean justPassed = contents.holdsCallbackOf(library.getMethodType().parameterList());
    boolean setOff =
        STARTERS.contains(library.getMethodName())
            && contents.holdsCallback(task instanceof Thread ? 1 : 3);
    return (justPassed || setOff) && !contents.mayServeOthers() ? captured : Engines.NOTHING;
  }

  private static boolean submits(StackWalker.StackFrame frame) {
    String method = frame.getMethodName();
    return method.startsWith("submit")
        || method.startsWith("invoke")
        || (method.startsWith("schedule") && frame.getMethodType().parameterCount() > 1)
        || method.equals("doSubmit");
  }

  /** A lambda that passes a task to an executor does so for its caller. */
  private static boolean isExecutorLambda(StackWalker.StackFrame frame) {
    return frame.getMethodName().startsWith("lambda$") && takesATask(frame);
  }

  private static boolean takesATask(StackWalker.StackFrame frame) {
    java.lang.invoke.MethodType type = frame.getMethodType();
    return type.returnType() == void.class
        && type.parameterCount() > 0
        && type.lastParameterType() == Runnable.class;
  }
}
