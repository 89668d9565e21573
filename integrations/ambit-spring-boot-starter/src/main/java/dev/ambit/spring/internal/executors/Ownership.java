package dev.ambit.spring.internal.executors;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.spring.internal.AgentRules;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.SchedulingAwareRunnable;

/**
 * Whose work a task is, and why.
 *
 * @param subject the class that decided it: the task's, or the one that handed it over
 */
record Ownership(Rule rule, Class<?> subject) {
  enum Rule {
    APPLICATION(true, "has its submitter's context: it is the application's code"),
    FOR_ITS_CALLER(true, "has its submitter's context: it is known to do one job for its caller"),
    LIBRARY(
        false,
        "is left as it is: what a library makes or hands over may serve any request. If this is your code, add it to ambit.packages"),
    QUEUE(
        false,
        "is left as it is: it comes from an executor that keeps a queue of its own, and may run anybody's tasks"),
    AGENT_CARRIES(
        true, "has its submitter's context, by the agent's rules. Its option explain says which"),
    AGENT_DECIDES(false, "is left to the agent. Its option explain says what that does"),
    LONG_LIVED(false, "is left as it is: it says that it is long-lived"),
    STAGE(false, "is left as it is: it is a stage of a future, which anybody may have added"),
    CHAIN(
        true,
        "has the context of the task that it follows, since ambit.task-executors.strict-futures is off");

    final boolean carries;
    final String explanation;

    Rule(boolean carries, String explanation) {
      this.carries = carries;
      this.explanation = explanation;
    }
  }

  private static final StackWalker STACK =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES),
          16);

  /**
   * @param strict false to take a stage that follows a future's own task for part of the same work
   */
  static Ownership of(Object task, boolean strict) {
    Class<?> type = task.getClass();
    if (task instanceof SchedulingAwareRunnable aware && aware.isLongLived()) {
      return new Ownership(Rule.LONG_LIVED, type);
    }
    if (StageTasks.wasWaiting(task)) {
      return new Ownership(strict || isCompletedByHand() ? Rule.STAGE : Rule.CHAIN, type);
    }
    if (AgentRules.apply() && CodeRole.of(type) != CodeRole.FOR_ITS_CALLER) {
      return new Ownership(
          AgentRules.isSubmitters(task) ? Rule.AGENT_CARRIES : Rule.AGENT_DECIDES, type);
    }
    Ownership byClass = by(type);
    if (CodeRole.of(type) != CodeRole.WRAPPER && byClass.rule != Rule.APPLICATION) {
      return byClass;
    }
    // A library may keep the application's task, as a future's listener, and submit it for another
    // request.
    // A future's task must be confined to its function, which cannot be done inside another
    // wrapper.
    boolean unconfinable = strict && !StageTasks.isOne(task);
    return STACK.walk(
        frames ->
            frames
                .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                .filter(
                    caller ->
                        caller == CompletableFuture.class
                            ? unconfinable
                            : caller.getClassLoader() != null
                                && CodeRole.of(caller) != CodeRole.WRAPPER)
                .findFirst()
                .map(
                    caller ->
                        caller == CompletableFuture.class
                            ? new Ownership(Rule.STAGE, type)
                            : by(caller))
                .orElseGet(() -> new Ownership(Rule.LIBRARY, type)));
  }

  /**
   * Tells whether some code has called {@code complete} or the like, which is how requests share a
   * future.
   */
  private static boolean isCompletedByHand() {
    return STACK.walk(
        frames -> {
          String called = "";
          for (Iterator<StackWalker.StackFrame> all = frames.iterator(); all.hasNext(); ) {
            StackWalker.StackFrame frame = all.next();
            Class<?> type = frame.getDeclaringClass();
            if (type.getNestHost() == CompletableFuture.class) {
              called = frame.getMethodName();
            } else if (!called.isEmpty()) {
              return (called.startsWith("complete")
                      || called.startsWith("obtrude")
                      || called.equals("cancel"))
                  && type != AsyncCall.class
                  && CodeRole.of(type) != CodeRole.WRAPPER;
            }
          }
          return true;
        });
  }

  static Ownership by(Class<?> type) {
    return new Ownership(
        switch (CodeRole.of(type)) {
          case QUEUE -> Rule.QUEUE;
          case FOR_ITS_CALLER -> Rule.FOR_ITS_CALLER;
          case WRAPPER, OTHER -> ApplicationCode.contains(type) ? Rule.APPLICATION : Rule.LIBRARY;
        },
        type);
  }
}
