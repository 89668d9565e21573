package dev.ambit.agent.library.threads;

import dev.ambit.agent.runtime.Installation;
import dev.ambit.agent.runtime.LibrarySwitch;
import java.util.List;
import java.util.concurrent.ForkJoinWorkerThread;

/** Recognises a thread that will go on to serve other requests than the one that starts it. */
final class LongLivedThreads {
  /** The code that starts such threads. Many start theirs lazily, during the first request. */
  private static final List<String> DETACHED =
      List.of(
          "java.util.Timer",
          "java.util.logging.",
          "java.util.concurrent.ForkJoinPool",
          "java.lang.ApplicationShutdownHooks",
          "sun.",
          "com.sun.",
          "jdk.internal.net.",
          "jdk.internal.ref.",
          "org.apache.tomcat.",
          "org.apache.catalina.",
          "org.eclipse.jetty.",
          "io.netty.",
          "io.grpc.netty.",
          "org.jboss.threads.",
          "org.xnio.",
          "kotlinx.coroutines.",
          "com.zaxxer.hikari.",
          "ch.qos.logback.",
          "org.apache.logging.",
          "org.apache.kafka.",
          "io.opentelemetry.",
          "okio.");

  private static final List<String> PLUMBING =
      List.of(
          "java.lang.Thread",
          "java.lang.VirtualThread",
          "java.lang.System$",
          "jdk.internal.vm.",
          ThreadHooks.class.getName(),
          LongLivedThreads.class.getName());

  private LongLivedThreads() {}

  static boolean includes(Thread thread) {
    Class<?> type = thread.getClass();
    if ((type != Thread.class && type.getClassLoader() == null)
        || thread instanceof ForkJoinWorkerThread
        || isDetached(type.getName())) {
      return true;
    }
    return starterIsDetached();
  }

  static boolean starterIsDetached() {
    boolean starterSeen = false;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      boolean starter = !starterSeen && !startsWithAny(frame.getClassName(), PLUMBING);
      // A thread that a class initialiser starts belongs to the class, not to its first user.
      if (frame.getMethodName().equals("<clinit>")
          || (starter && isDetached(frame.getClassName()))
          || mayStartUnmarkedWorker(frame)) {
        return true;
      }
      starterSeen |= starter;
    }
    return false;
  }

  /** A pool marks its workers to begin empty, but not if it was left alone. */
  private static boolean mayStartUnmarkedWorker(StackTraceElement frame) {
    return LibrarySwitch.anyOff()
        && frame.getClassName().equals("java.util.concurrent.ThreadPoolExecutor")
        && !frame.getMethodName().equals("runWorker");
  }

  private static boolean isDetached(String name) {
    return startsWithAny(name, DETACHED) || startsWithAny(name, Installation.detached());
  }

  private static boolean startsWithAny(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
