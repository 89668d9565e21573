package dev.ambit.toolbar.internal.recording;

import java.util.List;

/** Follows the recordings of one recorder. */
public interface RecordingListener {
  /** Returns what must be listened to while the recorder is open. */
  default List<EventSource> sources() {
    return List.of();
  }

  /** Called before anyone else can see the recording. */
  default void created(RecordingData recording) {}

  /** Called before the work, in its context. */
  default void started(RecordingData recording) {}

  /** Called once the work has ended. Its tasks may still run. */
  default void ended(RecordingData recording) {}
}
