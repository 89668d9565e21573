package dev.ambit.agent.audit;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A piece of work that one thread has handed to another.
 *
 * @param unit null if it is not known whom the work is for
 * @param line where it was handed over
 * @param had what its giver had of its own at the time
 */
record HandedWork(Way way, @Nullable AuditedUnit unit, String line, Map<Watched, Write> had) {
  enum Way {
    TASK("a task, submitted at "),
    STAGE("a future's stage, added at "),
    THREAD("a thread, started at "),
    QUEUE("a job, queued at "),
    UNKNOWN("");

    final String text;

    Way(String text) {
      this.text = text;
    }
  }

  static final HandedWork UNKNOWN = new HandedWork(Way.UNKNOWN, null, "", Map.of());
}
