package dev.ambit.agent;

import static dev.ambit.agent.Edit.Place.AFTER;
import static dev.ambit.agent.Edit.Place.BEFORE;
import static dev.ambit.agent.Edit.Place.ENTRY;
import static dev.ambit.agent.Edit.Place.EXIT;
import static dev.ambit.agent.Edit.Place.FUNCTION;
import static dev.ambit.agent.Edit.Place.INSTEAD;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Every place in the JDK that the agent edits. A class that this JDK lacks is never loaded. */
final class Targets {
  private static final String CONCURRENT = "java/util/concurrent/";

  private static final String FORK_JOIN_TASK = CONCURRENT + "ForkJoinTask";
  private static final String FUTURE_TASK = CONCURRENT + "FutureTask";

  /** The classes that gain a field for their context, if they are not loaded yet. */
  static final Set<String> WITH_FIELD = Set.of(FORK_JOIN_TASK, FUTURE_TASK);

  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String RUNNABLE = "Ljava/lang/Runnable;";
  private static final String THREAD = "Ljava/lang/Thread;";
  private static final String TIMER_TASK = "Ljava/util/TimerTask;";
  private static final String POOL = "L" + CONCURRENT + "ThreadPoolExecutor;";
  private static final String SCHEDULER = "L" + CONCURRENT + "ScheduledThreadPoolExecutor;";
  private static final String QUEUE = "L" + CONCURRENT + "BlockingQueue;";
  private static final String FORK_JOIN_POOL = "L" + CONCURRENT + "ForkJoinPool;";
  private static final String TASK = "L" + FORK_JOIN_TASK + ";";

  private Targets() {}

  static Map<String, Target> all() {
    Map<String, Target> targets = new HashMap<>();
    pools(targets);
    forkJoins(targets);
    threads(targets);
    targets.put(
        CONCURRENT + "CompletableFuture",
        new Target(
            new Edit(
                FUNCTION,
                "*Stage|completeAsync(Ljava/util/function/Supplier;L",
                "",
                "Stages.wrap")));
    targets.put(
        "java/util/Timer",
        new Target(
            new Edit(BEFORE, "sched", "add", "Timers.scheduled(" + TIMER_TASK + "J)V", "1", "J4")));
    targets.put(
        "java/util/TimerTask",
        new Target(
            new Edit(
                EXIT, "cancel", "", "Timers.cancelled(" + TIMER_TASK + "I)V", "0", "state:I")));
    targets.put(
        "java/util/TimerThread",
        new Target(new Edit(INSTEAD, "mainLoop", "run", "Timers.run(" + TIMER_TASK + ")V")));
    return targets;
  }

  static Target threadSubclass() {
    return new Target(runs());
  }

  private static void pools(Map<String, Target> targets) {
    String queue = "workQueue:" + QUEUE;
    targets.put(
        FUTURE_TASK,
        new Target(
            new Edit(
                ENTRY, "finishCompletion", "", "Futures.finished(L" + FUTURE_TASK + ";)V", "0")));
    targets.put(
        CONCURRENT + "ThreadPoolExecutor",
        new Target(
            new Edit(
                INSTEAD, "execute", "offer", "Pools.offer(" + QUEUE + OBJECT + POOL + ")Z", "0"),
            new Edit(
                INSTEAD, "remove", "remove", "Pools.remove(" + QUEUE + OBJECT + POOL + ")Z", "0"),
            new Edit(
                INSTEAD,
                "reject",
                "rejectedExecution",
                "Pools.reject(L"
                    + CONCURRENT
                    + "RejectedExecutionHandler;"
                    + RUNNABLE
                    + POOL
                    + QUEUE
                    + ")V",
                queue),
            new Edit(
                EXIT,
                "purge|shutdown|shutdownNow",
                "",
                "Pools.sweep(" + POOL + QUEUE + ")V",
                "0",
                queue),
            new Edit(AFTER, "shutdownNow", "drainQueue", "Pools.drained(Ljava/util/List;)V"),
            new Edit(
                ENTRY,
                "runWorker",
                "",
                "Pools.workerStarts(" + POOL + QUEUE + OBJECT + ")V",
                "0",
                queue,
                "1"),
            new Edit(BEFORE, "runWorker", "getTask", "Pools.asksForTask()V"),
            new Edit(AFTER, "runWorker", "getTask", "Pools.tookTask(" + RUNNABLE + ")V"),
            new Edit(BEFORE, "runWorker", "processWorkerExit", "Pools.workerEnds()V")));
    targets.put(
        CONCURRENT + "ThreadPoolExecutor$Worker",
        new Target(
            new Edit(
                EXIT,
                "<init>",
                "",
                "Pools.workerMade(" + OBJECT + THREAD + RUNNABLE + ")V",
                "0",
                "thread:" + THREAD,
                "firstTask:" + RUNNABLE)));
    targets.put(
        CONCURRENT + "ThreadPoolExecutor$DiscardOldestPolicy",
        new Target(
            new Edit(
                INSTEAD,
                "rejectedExecution",
                "poll",
                "Pools.discardOldest(" + QUEUE + POOL + ")" + OBJECT,
                "2")));
    targets.put(
        CONCURRENT + "ScheduledThreadPoolExecutor",
        new Target(
            new Edit(
                INSTEAD,
                "delayedExecute",
                "add",
                "Pools.schedule(" + QUEUE + OBJECT + POOL + ")Z",
                "0")));
    targets.put(
        CONCURRENT + "ScheduledThreadPoolExecutor$ScheduledFutureTask",
        new Target(
            new Edit(
                EXIT,
                "cancel",
                "",
                "Pools.cancelled(" + POOL + RUNNABLE + ")V",
                "this$0:" + SCHEDULER,
                "outerTask:L" + CONCURRENT + "RunnableScheduledFuture;")));
  }

  private static void forkJoins(Map<String, Target> targets) {
    targets.put(
        FORK_JOIN_TASK,
        new Target(
            new Edit(ENTRY, "fork", "", "ForkJoins.forked(" + TASK + ")V", "0"),
            new Edit(INSTEAD, "doExec", "exec", "ForkJoins.exec(" + TASK + ")Z")));
    String submitted = "ForkJoins.submitted(" + FORK_JOIN_POOL + TASK + ")V";
    Edit external = new Edit(ENTRY, "externalSubmit(" + TASK, "", submitted, "0", "1");
    targets.put(
        CONCURRENT + "ForkJoinPool",
        Runtime.version().feature() < 19
            ? new Target(external)
            : new Target(
                external, new Edit(ENTRY, "poolSubmit(Z" + TASK, "", submitted, "0", "2")));
    // From Java 25, timeouts, delayed executors and a fork-join pool's own schedules all make
    // these.
    targets.put(
        CONCURRENT + "DelayScheduler$ScheduledForkJoinTask",
        new Target(
            new Edit(
                EXIT,
                "<init>",
                "",
                "ForkJoins.scheduled(" + FORK_JOIN_POOL + TASK + "J)V",
                "pool:" + FORK_JOIN_POOL,
                "0",
                "nextDelay:J")));
  }

  private static void threads(Map<String, Target> targets) {
    String starts = "Threads.starts(" + THREAD + ")V";
    targets.put(
        "java/lang/Thread",
        new Target(
            new Edit(BEFORE, "start", "start0", starts, "0"),
            runs(),
            new Edit(ENTRY, "exit", "", "Threads.ends()V")));
    targets.put(
        "java/lang/VirtualThread",
        new Target(
            new Edit(ENTRY, "start()V", "", "Threads.startsVirtualDirectly(" + THREAD + ")V", "0"),
            new Edit(ENTRY, "start(L", "", "Threads.startsVirtual(" + THREAD + ")V", "0"),
            new Edit(FUNCTION, "run(" + RUNNABLE, "", "Threads.onVirtual")));
  }

  private static Edit runs() {
    return new Edit(ENTRY, "run()V", "", "Threads.runs(" + THREAD + ")V", "0");
  }
}
