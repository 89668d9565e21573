package dev.ambit.agent.library.threads;

import dev.ambit.agent.runtime.CodeOrigins;
import dev.ambit.agent.runtime.LibrarySwitch;
import dev.ambit.agent.runtime.Origin;
import java.util.concurrent.ForkJoinWorkerThread;

/** Recognises a thread that will serve everybody, even where the application starts it. */
final class LongLivedThreads {
  private LongLivedThreads() {}

  /**
   * The JDK's own subclasses, such as a timer's thread, are all workers, except for virtual
   * threads.
   */
  static boolean isOfAWorkersClass(Thread thread) {
    Class<?> type = thread.getClass();
    return (type != Thread.class
            && type.getClassLoader() == null
            && !type.getName().equals("java.lang.VirtualThread"))
        || thread instanceof ForkJoinWorkerThread
        || CodeOrigins.of(type) == Origin.SHARED;
  }

  /** A thread that a class initialiser starts belongs to the class, not to its first user. */
  static boolean isStartedForEverybody() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>") || mayStartUnmarkedWorker(frame)) {
        return true;
      }
    }
    return false;
  }

  /** A pool marks its workers to begin empty, but not if it was left alone. */
  private static boolean mayStartUnmarkedWorker(StackTraceElement frame) {
    return LibrarySwitch.anyOff()
        && frame.getClassName().equals("java.util.concurrent.ThreadPoolExecutor")
        && !frame.getMethodName().equals("runWorker");
  }
}
