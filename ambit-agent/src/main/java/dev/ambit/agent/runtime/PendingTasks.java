package dev.ambit.agent.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The contexts of tasks that an executor other than the JDK's has taken and not yet run. The tasks
 * themselves are left as they are, for the executor to inspect.
 *
 * <p>Nothing tells when such an executor drops a task. So if one object is pending under two
 * contexts at once, neither can be trusted, and its runs have none.
 */
public final class PendingTasks {
  private static final WeakTable<Pending> PENDING = new WeakTable<>();

  /** Guarded by its own monitor. */
  private static final class Pending {
    Object captured;
    int count = 1;

    Pending(Object captured) {
      this.captured = captured;
    }
  }

  private PendingTasks() {}

  public static void add(Object task, Object captured) {
    while (true) {
      Pending fresh = new Pending(captured);
      Pending known = PENDING.putIfAbsent(task, fresh);
      synchronized (known) {
        if (known == fresh) {
          return;
        }
        if (known.count > 0) {
          known.count++;
          Object later = Engines.released(captured);
          Object earlier = Engines.released(known.captured);
          known.captured = Engines.alike(earlier, later) ? later : Engines.NOTHING;
          return;
        }
      }
    }
  }

  public static boolean contains(Object task) {
    return !PENDING.isEmpty() && PENDING.get(task) != null;
  }

  /** Returns the context of one submission and forgets it, or null if the task is not pending. */
  public static @Nullable Object claim(Object task) {
    Pending known = PENDING.isEmpty() ? null : PENDING.get(task);
    if (known == null) {
      return null;
    }
    synchronized (known) {
      if (known.count == 0) {
        return null;
      }
      if (--known.count == 0) {
        PENDING.remove(task);
      }
      return known.captured;
    }
  }
}
