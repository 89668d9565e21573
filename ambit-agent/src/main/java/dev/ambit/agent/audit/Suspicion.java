package dev.ambit.agent.audit;

import java.lang.ref.WeakReference;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A read that found another unit's value, or missed its own. A wrapper reads like that too, to save
 * what the thread has and put it back later. So this becomes a finding only when it is plain that
 * nothing will be put back.
 */
final class Suspicion {
  /** A wrapper overwrites at once what it has saved. */
  private static final long PATIENCE = 250_000_000;

  private static final int MOST = 1000;
  private static final Set<Suspicion> OPEN = ConcurrentHashMap.newKeySet();
  private static final AtomicBoolean WATCHING = new AtomicBoolean();

  final Finding finding;
  private final ThreadNotes.@Nullable Running running;
  private final WeakReference<Thread> thread = new WeakReference<>(Thread.currentThread());
  private final long at = System.nanoTime();
  private volatile boolean overwritten;

  private Suspicion(Finding finding, ThreadNotes.@Nullable Running running) {
    this.finding = finding;
    this.running = running;
  }

  static void raise(ThreadNotes notes, Finding finding, ThreadNotes.@Nullable Running running) {
    notes.suspicions.removeIf(each -> !OPEN.contains(each));
    if (OPEN.size() >= MOST) {
      settle(true);
    }
    if (OPEN.size() < MOST
        && notes.suspicions.stream()
            .noneMatch(
                each ->
                    each.running == running
                        && each.finding.reader() == finding.reader()
                        && each.finding.key().equals(finding.key()))) {
      Suspicion suspicion = new Suspicion(finding, running);
      notes.suspicions.add(suspicion);
      OPEN.add(suspicion);
      if (!WATCHING.getAndSet(true)) {
        watch(notes);
      }
    }
  }

  /**
   * Tells the thread's latest suspicion about a place that the place is being written.
   *
   * @param value null if it is being cleared
   * @return the write that is being put back, if one is
   */
  static @Nullable Write written(
      ThreadNotes notes, Watched place, @Nullable Object value, boolean cached) {
    for (int i = notes.suspicions.size() - 1; i >= 0; i--) {
      Suspicion latest = notes.suspicions.get(i);
      Write source = latest.finding.source();
      if (source.place() == place && OPEN.contains(latest) && !latest.isOver()) {
        boolean same = value != null && source.value().refersTo(value);
        if (latest.finding.isLost()
            ? same || cached || (value == null && latest.overwritten)
            : same && latest.overwritten) {
          OPEN.remove(latest);
          return latest.finding.isLost() ? null : source;
        }
        boolean first = !latest.overwritten;
        latest.overwritten |= value != null || !latest.finding.isLost();
        if (first) {
          return null;
        }
      }
    }
    return null;
  }

  /**
   * Makes the findings that are due. It returns only when those that another thread is making have
   * been given.
   *
   * @param now whether to wait no longer for a value to be overwritten
   */
  static synchronized void settle(boolean now) {
    List<Suspicion> due =
        OPEN.stream()
            .filter(
                each ->
                    each.isOver()
                        || (!each.overwritten && (now || System.nanoTime() - each.at > PATIENCE)))
            .sorted(Comparator.comparingLong(each -> each.at))
            .toList();
    for (Suspicion each : due) {
      if (OPEN.remove(each)) {
        Findings.add(each.finding);
      }
    }
  }

  private boolean isOver() {
    Thread reader = thread.get();
    AuditedUnit unit = finding.reader();
    return reader == null
        || !reader.isAlive()
        || (running == null ? unit != null && unit.hasEnded() : running.ended);
  }

  private static void watch(ThreadNotes notes) {
    Thread watcher =
        new Thread(
            null,
            () -> {
              while (true) {
                LockSupport.parkNanos(PATIENCE / 2);
                settle(false);
              }
            },
            "ambit-audit",
            0,
            false);
    watcher.setDaemon(true);
    watcher.setContextClassLoader(null);
    notes.busy = true;
    try {
      watcher.start();
    } finally {
      notes.busy = false;
    }
  }
}
