package dev.ambit.agent.audit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A request, a message or a run of a job. It refers to nothing of that but its name. Running it
 * ends it.
 */
final class AuditedUnit implements Runnable {
  private static final AtomicLong COUNT = new AtomicLong();
  private static final int MOST_WRITES = 64;
  private static final int MOST_FINDINGS = 20;

  private final String label;
  private final long number = COUNT.incrementAndGet();
  private final List<String> findings;
  private final Deque<Write> newestFirst = new ArrayDeque<>(4);
  private volatile boolean ended;

  /**
   * @param findings is given those that it has a part in
   */
  AuditedUnit(String label, List<String> findings) {
    this.label = label.length() > 200 ? label.substring(0, 200) : label;
    this.findings = findings;
  }

  static long count() {
    return COUNT.get();
  }

  @Override
  public void run() {
    ended = true;
  }

  boolean hasEnded() {
    return ended;
  }

  synchronized void wrote(Write write) {
    newestFirst.addFirst(write);
    if (newestFirst.size() > MOST_WRITES) {
      newestFirst.removeLast();
    }
  }

  /**
   * @param value null for its latest write of any value
   */
  synchronized @Nullable Write writeOf(Watched place, @Nullable Object value) {
    for (Write write : newestFirst) {
      if (write.place() == place && (value == null || write.value().refersTo(value))) {
        return write;
      }
    }
    return null;
  }

  synchronized void add(String finding) {
    if (findings.size() < MOST_FINDINGS && !findings.contains(finding)) {
      findings.add(finding);
    }
  }

  @Override
  public String toString() {
    return "'" + label.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "' (unit " + number + ")";
  }
}
