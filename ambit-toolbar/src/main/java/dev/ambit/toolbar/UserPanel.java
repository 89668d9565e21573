package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;

/** A user's panel among the built-in ones. */
record UserPanel(Panel panel) implements ToolbarPanel {
  @Override
  public String title() {
    return panel.title();
  }

  @Override
  public void started(RecordingData recording) {
    panel.requestStarted(Recording.of(recording));
  }

  @Override
  public void ended(RecordingData recording) {
    panel.requestEnded(Recording.of(recording));
  }

  @Override
  public PanelView view(RecordingData recording) {
    return requireNonNull(panel.stats(Recording.of(recording)), "stats").view;
  }
}
