package dev.ambit.agent.library.threads;

import static dev.ambit.agent.hook.Place.BEFORE_CALL;
import static dev.ambit.agent.hook.Place.ENTRY;
import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.This;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Installation;
import dev.ambit.agent.runtime.LibrarySwitch;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.StartingThreads;
import org.jspecify.annotations.Nullable;

/**
 * Gives a thread its starter's context, unless it is one that will go on to serve other requests.
 */
@Library(ThreadHooks.THREAD)
public final class ThreadHooks {
  static final String THREAD = "java.lang.Thread";
  private static final String VIRTUAL = "java.lang.VirtualThread";

  private static final LibrarySwitch SWITCH = LibrarySwitch.of(ThreadHooks.class);
  private static final ThreadLocal<Engines.@Nullable PerEngine> ENTERED = new ThreadLocal<>();

  /** Patches a subclass's own run method, once, when one is first started with a context. */
  private static final ClassValue<Boolean> PATCHED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> owner = type.getMethod("run").getDeclaringClass();
            return owner == Thread.class || Installation.patchOverrides(owner);
          } catch (NoSuchMethodException | LinkageError unreadable) {
            System.err.println(
                "[ambit-agent] WARNING: context is NOT carried into "
                    + type.getName()
                    + ": "
                    + unreadable
                    + ". Wrap its work with Context.wrap.");
            return false;
          }
        }
      };

  private ThreadHooks() {}

  @Hook(type = THREAD, method = "start", at = BEFORE_CALL, call = "start0")
  public static void starts(@This Thread thread) {
    Object captured = contextOf(thread);
    if (captured != Engines.NOTHING && PATCHED.get(thread.getClass())) {
      StartingThreads.beginIn(thread, captured);
    }
  }

  @Hook(type = VIRTUAL, method = "start(ThreadContainer)", at = ENTRY, since = 19)
  public static void startsVirtual(@This Thread thread) {
    Object captured = thread.getState() == Thread.State.NEW ? contextOf(thread) : Engines.NOTHING;
    if (captured != Engines.NOTHING) {
      StartingThreads.beginIn(thread, captured);
    }
  }

  private static Object contextOf(Thread thread) {
    if (!Engines.inUse()
        || StartingThreads.isDecided(thread)
        || LongLivedThreads.isOfAWorkersClass(thread)) {
      return Engines.NOTHING;
    }
    Object captured = Ownership.contextOf(thread, SWITCH.capture());
    return captured == Engines.NOTHING || LongLivedThreads.isStartedForEverybody()
        ? Engines.NOTHING
        : Engines.held(captured);
  }

  @Hook(type = THREAD, method = "run()", at = ENTRY, overrides = true)
  public static void runs(@This Thread thread) {
    Object captured =
        thread == Thread.currentThread() ? StartingThreads.claim(thread) : Engines.NOTHING;
    if (captured != Engines.NOTHING) {
      ENTERED.set(Engines.enter(captured));
    }
  }

  /** Called as a platform thread ends, after its uncaught exception handler. */
  @Hook(type = THREAD, method = "exit", at = ENTRY)
  public static void ends() {
    Engines.PerEngine entered = ENTERED.get();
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
  @Hook(type = VIRTUAL, method = "run(Runnable)", at = REPLACE_ARGUMENT, since = 19)
  public static Runnable onVirtual(@Argument(0) Runnable task) {
    return new Runnable() {
      @Override
      public void run() {
        Object captured = StartingThreads.claim(Thread.currentThread());
        if (captured == Engines.NOTHING) {
          task.run();
        } else {
          Engines.run(captured, task);
        }
      }
    };
  }
}
