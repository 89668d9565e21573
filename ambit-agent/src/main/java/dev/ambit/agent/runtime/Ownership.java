package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose work a task or a thread is, from its class and from the code that hands it over.
 *
 * <ul>
 *   <li>What the application, or code that a rule trusts, hands over is its caller's.
 *   <li>What an executor starts or submits is nobody's, unless it is the task that it was just
 *       given.
 *   <li>What a library hands over is nobody's.
 * </ul>
 *
 * <p>Each exception to these is a question to the {@link Inference}.
 */
public final class Ownership implements Function<Stream<StackWalker.StackFrame>, Object> {
  private static final StackWalker STACK =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 12);
  private static final int FURTHEST = 64;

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

  /** Whether this only answers a question, and so must change nothing. */
  private boolean asking;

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

  /** Tells whether the starter has wrapped the task, to replace all that its thread has. */
  public static boolean needsNothing(Object task) {
    return task instanceof BooleanSupplier replaces
        && task.getClass().getName().startsWith("dev.ambit.spring.internal.")
        && replaces.getAsBoolean()
        && ExecuteCall.current() == null;
  }

  /** Like {@link #contextOf}, at the start of another executor's {@code execute}. */
  public static Object contextInExecute(Object task, Object captured) {
    return decide(task, captured, true);
  }

  /** Returns the context for a function that a future is to run as a task. */
  public static Object contextOfJob(Object function, Object captured) {
    return captured == Engines.NOTHING
            || (TaskCode.isAlwaysOwn(function.getClass())
                && !ExecutorClasses.queues(function.getClass())
                && !Explanations.areOn())
        ? captured
        : contextOf(function, captured);
  }

  /**
   * Returns the context for what a library's method sets up for its caller, if that is the
   * application.
   */
  public static Object contextOfCall(Object captured) {
    Origin caller =
        STACK.walk(
            new Function<Stream<StackWalker.StackFrame>, Origin>() {
              @Override
              public Origin apply(Stream<StackWalker.StackFrame> stack) {
                for (Iterator<StackWalker.StackFrame> frames = stack.iterator();
                    frames.hasNext(); ) {
                  Origin origin = CodeOrigins.of(frames.next().getDeclaringClass());
                  if (origin != Origin.PASSES) {
                    return origin;
                  }
                }
                return Origin.LIBRARY;
              }
            });
    return caller.worksForItsCaller() ? captured : Engines.unowned();
  }

  /**
   * Called by the Spring starter, by reflection, for a task that is being given to an executor
   * bean.
   */
  public static boolean isSubmitters(Object task) {
    Ownership question = new Ownership(task, task, null, false);
    question.asking = true;
    return OwnedTask.is(task) || STACK.walk(question) == task;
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
    return Callbacks.isBound(task)
            || (task instanceof CompletableFuture.AsynchronousCompletionTask
                && CodeOrigins.isJdks(task.getClass()))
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
    Class<?> submitter = null;
    for (int seen = 0; frames.hasNext() && seen < FURTHEST; seen++) {
      StackWalker.StackFrame frame = frames.next();
      Class<?> type = frame.getDeclaringClass();
      Origin origin = CodeOrigins.of(type);
      if (origin == Origin.SHARED && submitter == null) {
        return nobodys(CodeOrigins.why(type));
      }
      boolean ofExecutor = ExecutorClasses.isOrIsIn(type);
      if (ownFrame) {
        ownFrame = origin == Origin.PASSES && CodeOrigins.isJdks(type);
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
      if (submitter != null || origin == Origin.PASSES) {
        if (submitter != null && !mayBeInCall) {
          break;
        }
      } else if (ofExecutor && library == null) {
        executor = frame;
        throughQueue |= ExecutorClasses.queues(type);
      } else if (origin == Origin.LIBRARY) {
        library = frame;
      } else if (origin == Origin.TRUSTED
          || library != null
          || !isExecutorLambda(frame)
          || !frames.hasNext()) {
        submitter = type;
        if (!mayBeInCall) {
          break;
        }
      }
    }
    return decideBy(submitter, library, executor, throughQueue);
  }

  /** An executor is handing something over while it takes a task. */
  private Object withinCall(ExecuteCall taking) {
    return Inference.inUse.wraps(task, taking.task) ? taking.passOn(captured) : Engines.NOTHING;
  }

  /**
   * @param submitter the first code on the stack that is the application's or is trusted
   * @param library the method of a library that it called, if any
   * @param executor the outermost method of the executors that the task came through, if any
   */
  private Object decideBy(
      @Nullable Class<?> submitter,
      StackWalker.@Nullable StackFrame library,
      StackWalker.@Nullable StackFrame executor,
      boolean throughQueue) {
    Inference guess = Inference.inUse;
    boolean passedOn = executor != null && !(task instanceof Future<?> && submits(executor));
    // The executor may be passing on a task that it had queued.
    Object earlier = passedOn && throughQueue && !asking ? PendingTasks.claim(task) : null;
    if (earlier != null) {
      return earlier;
    }
    if (executor != null
        && ((passedOn && throughQueue && !submits(executor))
            || ((passedOn || throughQueue)
                && guess.reachesQueue(task, passedOn && throughQueue)))) {
      return nobodys(
          "it comes from "
              + executor.getClassName()
              + ", an executor that may run anybody's tasks in it");
    }
    TaskCode code = TaskCode.of(task);
    if (code.origin() == Origin.SHARED) {
      return nobodys(CodeOrigins.why(code.type));
    }
    if (library != null) {
      return submitter != null
              && guess.runsOneCallback(task, library.getMethodType().parameterList())
          ? callers(
              "by a guess, it runs only the callback that was just passed to ",
              library.getDeclaringClass(),
              false)
          : nobodys(Explanations.areOn() ? CodeOrigins.why(library.getDeclaringClass()) : "");
    }
    if (guess.servesEverybody(task, code)) {
      return nobodys("it may be a loop that serves everybody");
    }
    return callers("", submitter == null ? code.type : submitter, true);
  }

  private Object callers(String why, Class<?> subject, boolean byOrigin) {
    if (Explanations.areOn()) {
      Explanations.give(
          task, true, why + (byOrigin ? CodeOrigins.why(subject) : subject.getName()));
    }
    return captured;
  }

  private Object nobodys(String why) {
    if (Explanations.areOn()) {
      Explanations.give(task, false, why);
    }
    return Engines.NOTHING;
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
