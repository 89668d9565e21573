package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.WeakTable;
import org.jspecify.annotations.Nullable;

/**
 * The objects that wait in a queue, each with whose work it is. One that two units have queued at
 * once may be either's.
 */
final class Waiting {
  private record Entry(HandedWork work, int copies) {}

  private final WeakTable<Entry> entries = new WeakTable<>();

  synchronized void add(Object job, HandedWork work) {
    Entry earlier = entries.remove(job);
    entries.put(
        job,
        earlier == null
            ? new Entry(work, 1)
            : new Entry(
                earlier.work.unit() == work.unit() ? work : HandedWork.UNKNOWN,
                earlier.copies + 1));
  }

  synchronized @Nullable HandedWork take(Object job) {
    Entry entry = entries.remove(job);
    if (entry != null && entry.copies > 1) {
      entries.put(job, new Entry(entry.work, entry.copies - 1));
    }
    return entry == null ? null : entry.work;
  }
}
