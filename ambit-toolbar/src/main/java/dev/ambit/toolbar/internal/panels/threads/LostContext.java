package dev.ambit.toolbar.internal.panels.threads;

import dev.ambit.UnboundVariableException;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.recording.Timeline;
import java.time.Instant;
import java.util.List;

/** A read that failed on a thread with no context. */
record LostContext(Instant at, String thread, String message, String site, String stack) {
  static LostContext of(UnboundVariableException failure) {
    return new LostContext(
        Instant.now(),
        Timeline.threadName(),
        Text.clip(failure.getMessage()),
        CallSites.innermost(failure).map(CallSites::format).orElse(""),
        Text.stackOf(failure));
  }

  static PanelView describe(PanelView view, List<LostContext> events) {
    for (LostContext event : events) {
      view.warning("Lost context at " + event.site + ": " + event.message)
          .code("Stack on " + event.thread + " at " + event.at, event.stack);
    }
    return view;
  }
}
