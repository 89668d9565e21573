package dev.ambit.toolbar;

import dev.ambit.UnboundVariableException;
import dev.ambit.toolbar.internal.Sites;
import dev.ambit.toolbar.internal.Text;
import java.time.Instant;
import java.util.List;

/** A read that failed on a thread with no context. */
record LostContext(Instant at, String thread, String message, String site, String stack) {
  static LostContext of(UnboundVariableException failure) {
    return new LostContext(
        Instant.now(),
        Timeline.threadName(),
        Text.clip(failure.getMessage()),
        Sites.innermost(failure).map(Sites::format).orElse(""),
        Text.stackOf(failure));
  }

  static Stats describe(Stats stats, List<LostContext> events) {
    for (LostContext event : events) {
      stats
          .warning("Lost context at " + event.site + ": " + event.message)
          .code("Stack on " + event.thread + " at " + event.at, event.stack);
    }
    return stats;
  }
}
