package dev.ambit.agent.runtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives a thread its starter's context, unless it is one that will go on to serve other requests.
 */
public final class Threads {
  /** The code that starts such threads. Many start theirs lazily, during the first request. */
  private static final List<String> DETACHED =
      new CopyOnWriteArrayList<>(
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
              "okio."));

  private static final List<String> PLUMBING =
      List.of(
          "java.lang.Thread",
          "java.lang.VirtualThread",
          "java.lang.System$",
          "jdk.internal.vm.",
          Threads.class.getName());

  private static final WeakTable<Object> STARTING = new WeakTable<>();
  private static final ThreadLocal<Engines.@Nullable Parts> ENTERED = new ThreadLocal<>();

  private static volatile @Nullable Consumer<Class<?>> patcher;

  /** Patches a subclass's own run method, once, when one is first started with a context. */
  private static final ClassValue<Boolean> PATCHED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> owner = type.getMethod("run").getDeclaringClass();
            if (owner != Thread.class) {
              requireNonNull(patcher).accept(owner);
            }
            return true;
          } catch (NoSuchMethodException | LinkageError unreadable) {
            System.err.println(
                "[ambit-agent] WARNING: context is NOT carried into "
                    + type.getName()
                    + ": "
                    + unreadable);
            return false;
          }
        }
      };

  private Threads() {}

  /** Called once, by the agent. */
  public static void configure(Consumer<Class<?>> threadPatcher, List<String> detached) {
    patcher = threadPatcher;
    DETACHED.addAll(detached);
  }

  static void startsEmpty(Thread worker) {
    STARTING.put(worker, Engines.NOTHING);
  }

  public static void starts(Thread thread) {
    Object captured = Engines.capture();
    if (captured != Engines.NOTHING
        && STARTING.get(thread) == null
        && !isLongLived(thread)
        && PATCHED.get(thread.getClass())) {
      STARTING.put(thread, captured);
    }
  }

  /**
   * Called before {@link #startsVirtual}, except by an executor, whose threads each run one task.
   */
  public static void startsVirtualDirectly(Thread thread) {
    if (Engines.capture() != Engines.NOTHING
        && thread.getState() == Thread.State.NEW
        && starterIsDetached()) {
      startsEmpty(thread);
    }
  }

  public static void startsVirtual(Thread thread) {
    Object captured = Engines.capture();
    if (captured != Engines.NOTHING && thread.getState() == Thread.State.NEW) {
      STARTING.putIfAbsent(thread, captured);
    }
  }

  public static void runs(Thread thread) {
    Object captured = thread == Thread.currentThread() ? STARTING.remove(thread) : null;
    if (captured != null && captured != Engines.NOTHING) {
      ENTERED.set(Engines.enter(captured));
    }
  }

  /** Called as a platform thread ends, after its uncaught exception handler. */
  public static void ends() {
    Engines.Parts entered = ENTERED.get();
    try {
      Engines.leave(entered);
    } catch (RuntimeException leak) {
      // The JVM would drop it in silence, and skip the rest of the thread's cleanup.
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), leak);
    }
  }

  /** Called on the carrier, so the look-up waits until the virtual thread is mounted. */
  public static Runnable onVirtual(Runnable task) {
    return new Runnable() {
      @Override
      public void run() {
        Object captured = STARTING.remove(Thread.currentThread());
        if (captured == null || captured == Engines.NOTHING) {
          task.run();
        } else {
          Engines.run(captured, task);
        }
      }
    };
  }

  private static boolean isLongLived(Thread thread) {
    Class<?> type = thread.getClass();
    if ((type != Thread.class && type.getClassLoader() == null)
        || thread instanceof ForkJoinWorkerThread
        || startsWithAny(type.getName(), DETACHED)) {
      return true;
    }
    return starterIsDetached();
  }

  private static boolean starterIsDetached() {
    boolean starterSeen = false;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      boolean starter = !starterSeen && !startsWithAny(frame.getClassName(), PLUMBING);
      // A thread that a class initialiser starts belongs to the class, not to its first user.
      if (frame.getMethodName().equals("<clinit>")
          || (starter && startsWithAny(frame.getClassName(), DETACHED))) {
        return true;
      }
      starterSeen |= starter;
    }
    return false;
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
