package dev.ambit.toolbar.internal.panel;

import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.RecordingListener;
import java.util.List;
import java.util.Map;

/**
 * One view of a recording, and what is listened to for it. A panel serves all requests at once, so
 * it keeps what it learns of one in that one's recording.
 */
public interface ToolbarPanel extends RecordingListener {
  /** Returns the name on its tab. */
  String title();

  /** Called whenever someone looks, on that viewer's thread, and perhaps before the end. */
  PanelView view(RecordingData recording);

  /** Returns what it adds to a recording's row in the history's JSON. */
  default Map<String, Object> summary(RecordingData recording) {
    return Map.of();
  }

  /** Returns the recording in forms that can be copied, by the name of each. */
  default Map<String, String> exports(RecordingData recording) {
    return Map.of();
  }

  /** Returns the figures by which two recordings are compared. */
  default List<Measure> measures(RecordingData recording) {
    return List.of();
  }
}
