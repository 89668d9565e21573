package dev.ambit.overdue.internal;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Travels in a unit of work's context, and knows when that ended. */
public final class WorkMark {
  static final ContextVar<WorkMark> CURRENT = ContextVar.named("ambit.work");

  final String label;

  /** The hand-offs that have been reported for it. */
  final Set<String> reported = ConcurrentHashMap.newKeySet();

  final Audit.@Nullable Unit audited;
  volatile boolean excused;
  private final Carriers carriers;
  private volatile long endedAt;
  private volatile boolean ended;

  WorkMark(String label, Context state, Carriers carriers) {
    audited = Audit.begin(label, state);
    this.label = label;
    this.carriers = carriers;
  }

  public Context addTo(Context context) {
    return context.with(CURRENT, this);
  }

  public void end() {
    endedAt = System.nanoTime();
    ended = true;
    carriers.scanFrom(endedAt);
    if (audited != null) {
      audited.end().run();
    }
  }

  /** Returns the nanoseconds since the end, or -1. */
  long age() {
    return ended && !excused ? System.nanoTime() - endedAt : -1;
  }
}
