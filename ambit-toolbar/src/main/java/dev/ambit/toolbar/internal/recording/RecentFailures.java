package dev.ambit.toolbar.internal.recording;

import dev.ambit.toolbar.internal.Text;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/**
 * A container logs a request's exception once the request has left its context. This finds the
 * request again.
 */
public final class RecentFailures {
  /** By the thread that the failure left the request on. */
  private static final Map<Thread, Entry> LATEST = Collections.synchronizedMap(new WeakHashMap<>());

  private record Entry(WeakReference<Throwable> root, WeakReference<RecordingData> recording) {}

  private RecentFailures() {}

  static void add(Throwable failure, RecordingData recording) {
    LATEST.put(
        Thread.currentThread(),
        new Entry(new WeakReference<>(rootOf(failure)), new WeakReference<>(recording)));
  }

  /** Returns the recording that last failed on this thread, if that was of this exception. */
  public static Optional<RecordingData> of(Throwable failure) {
    return Optional.ofNullable(LATEST.get(Thread.currentThread()))
        .filter(entry -> entry.root.refersTo(rootOf(failure)))
        .map(entry -> entry.recording.get());
  }

  private static Throwable rootOf(Throwable failure) {
    List<Throwable> causes = Text.causes(failure);
    return causes.get(causes.size() - 1);
  }
}
