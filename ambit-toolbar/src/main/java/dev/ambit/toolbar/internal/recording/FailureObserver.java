package dev.ambit.toolbar.internal.recording;

import dev.ambit.ContextVar;
import dev.ambit.toolbar.internal.CallSites;
import org.jspecify.annotations.Nullable;

/** Tells each recording's {@link PostMortem} of changes to its context, and of exceptions. */
final class FailureObserver implements dev.ambit.spi.Observer {
  static final EventSource SOURCE = EventSource.of(new FailureObserver());

  @Override
  public void bound(ContextVar<?> variable, @Nullable Object value) {
    changes(true);
  }

  @Override
  public void unbinding(ContextVar<?> variable) {
    changes(false);
  }

  @Override
  public boolean wantsFrames() {
    return changes(false);
  }

  @Override
  public void frameClosing(Throwable opened) {
    changes(false);
  }

  @Override
  public void frameFailing(Throwable failure) {
    RecordingData.current().ifPresent(recording -> recording.postMortem().leaving(failure));
    // With none of the application's lines left on the stack, none can catch it on this thread.
    if (RecordingData.current().filter(recording -> recording.timeline().isInATask()).isPresent()
        && CallSites.here(1).isEmpty()) {
      RecordingData.taskFailed(failure);
    }
  }

  private static boolean changes(boolean binds) {
    RecordingData recording = RecordingData.CURRENT.get();
    if (recording != null) {
      recording.postMortem().contextChanges(binds);
    }
    return recording != null;
  }
}
