package dev.ambit.toolbar.internal.panels.threads;

import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.recording.EventSource;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Timeline;
import org.jspecify.annotations.Nullable;

/** Records the frames that a request's work leaves open. */
final class LeakObserver implements dev.ambit.spi.Observer {
  static final EventSource SOURCE = EventSource.of(new LeakObserver());

  record Leak(String description, String site, String thread) {}

  @Override
  public void frameLeaked(String description, @Nullable Throwable opened) {
    String site =
        opened == null ? "" : CallSites.innermost(opened).map(CallSites::format).orElse("");
    RecordingData.add(Leak.class, recording -> new Leak(description, site, Timeline.threadName()));
  }
}
