package dev.ambit.toolbar.internal.recording;

import dev.ambit.Strand;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.boundary.internal.WorkFrame;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import org.jspecify.annotations.Nullable;

/** Picks one application's messages, calls and runs of jobs at the boundary. */
public record BackgroundWork(RunningLifespan lifespan) implements Transport {
  @Override
  public @Nullable String nameOf(UnitOfWork work, @Nullable Object origin) {
    return (origin == WorkFrame.class || origin == Strand.class) && work.belongsTo(lifespan)
        ? Masks.pairs(Text.clip(work.toString())).replaceFirst("^([a-z]\\w*+\\.)++(?=[A-Z])", "")
        : null;
  }

  @Override
  public void describe(RecordingData recording, UnitOfWork work, @Nullable Object origin) {
    recording.background = true;
    recording.restartClock();
    // A strand comes and goes, and each entry makes a span.
    Timeline.Span span =
        origin == Strand.class ? null : recording.timeline().open(recording.name());
    if (span != null) {
      work.whenEnded(span::close);
    }
  }
}
