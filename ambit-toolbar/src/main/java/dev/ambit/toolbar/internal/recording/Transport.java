package dev.ambit.toolbar.internal.recording;

import dev.ambit.boundary.internal.UnitOfWork;
import org.jspecify.annotations.Nullable;

/** Picks the units of work that are recorded, and adds what only their transport knows. */
public interface Transport {
  /** Returns the recording's name, or null to leave this work alone. */
  @Nullable String nameOf(UnitOfWork work, @Nullable Object origin);

  /** Called once the recording has started. What this adds to the work's end precedes its end. */
  default void describe(RecordingData recording, UnitOfWork work, @Nullable Object origin) {}
}
