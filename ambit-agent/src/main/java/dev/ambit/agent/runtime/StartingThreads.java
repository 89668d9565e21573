package dev.ambit.agent.runtime;

import java.util.Objects;

/** The contexts that threads will begin in, from when they are started until they run. */
public final class StartingThreads {
  private static final WeakTable<Object> CONTEXTS = new WeakTable<>();

  private StartingThreads() {}

  /** Marks a thread that will serve everybody, so that it takes nothing from its starter. */
  public static void beginEmpty(Thread worker) {
    CONTEXTS.put(worker, Engines.NOTHING);
  }

  public static boolean isDecided(Thread thread) {
    return CONTEXTS.get(thread) != null;
  }

  /** Gives a thread a capture, unless it has one or is to begin empty. */
  public static void beginIn(Thread thread, Object captured) {
    CONTEXTS.putIfAbsent(thread, captured);
  }

  /** Returns the thread's capture, and forgets it. */
  public static Object claim(Thread thread) {
    return Objects.requireNonNullElse(CONTEXTS.remove(thread), Engines.NOTHING);
  }
}
