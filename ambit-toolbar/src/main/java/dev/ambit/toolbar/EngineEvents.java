package dev.ambit.toolbar;

import dev.ambit.ContextVar;
import dev.ambit.UnboundVariableException;
import dev.ambit.toolbar.internal.Sites;
import dev.ambit.toolbar.internal.Text;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Adds what the engine reports to the recording of the work that caused it. */
final class EngineEvents implements dev.ambit.spi.Observer {
  @Override
  public void bound(ContextVar<?> variable, @Nullable Object value) {
    if (ContextPanel.isShown(variable)) {
      Recording.current().ifPresent(recording -> ContextPanel.bound(recording, variable, value));
    }
  }

  @Override
  public void lostContext(UnboundVariableException failure) {
    LostContext event = LostContext.of(failure);
    Sources.OPEN.forEach(recorder -> recorder.lose(event));
  }

  @Override
  public boolean wantsFrames() {
    return Recording.CURRENT.get() != null;
  }

  @Override
  public void frameClosing(Throwable opened) {
    Recording.current().ifPresent(recording -> recording.postMortem.frameClosing(opened));
  }

  @Override
  public void frameFailing(Throwable failure) {
    Recording.current()
        .filter(recording -> recording.end().isEmpty())
        .ifPresent(recording -> recording.postMortem.frameFailing(failure));
  }

  @Override
  public void frameLeaked(String description, @Nullable Throwable opened) {
    String site = opened == null ? "" : Sites.innermost(opened).map(Sites::format).orElse("");
    Recording.current()
        .ifPresent(
            recording ->
                recording
                    .events(ThreadsPanel.Leak.class)
                    .add(() -> new ThreadsPanel.Leak(description, site, Timeline.threadName())));
  }

  @Override
  public void componentMade(String scope, String name, Duration took) {
    Recording.current()
        .ifPresent(recording -> ComponentsPanel.add(recording, scope, name, "made", took));
  }

  @Override
  public void componentClosed(
      String scope, String name, Duration took, @Nullable Throwable failure) {
    String event =
        failure == null ? ComponentsPanel.CLOSED : "failed to close: " + Text.headline(failure);
    Recording.current()
        .ifPresent(recording -> ComponentsPanel.add(recording, scope, name, event, took));
  }
}
