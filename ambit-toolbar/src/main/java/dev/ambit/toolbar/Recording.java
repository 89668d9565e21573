package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What one request or job did. Work that outlives it is still added. Thread-safe. */
public final class Recording {
  private final RecordingData data;

  private Recording(RecordingData data) {
    this.data = data;
  }

  static Recording of(RecordingData data) {
    return data.attach(Recording.class, () -> new Recording(data));
  }

  /** Returns the recording of the request that the calling thread works for. */
  public static Optional<Recording> current() {
    return RecordingData.current().map(Recording::of);
  }

  /** Returns the id, which is also in the response's {@code X-Ambit-Request} header. */
  public String id() {
    return data.id();
  }

  /** Returns the method and URL, or the name given to a job. */
  public String name() {
    return data.name();
  }

  /** Returns when it began. */
  public Instant start() {
    return data.start();
  }

  /** Returns when the response was complete or the job returned, if that has happened. */
  public Optional<Instant> end() {
    return data.end();
  }

  /**
   * Tells whether it failed with an exception, and so can be {@linkplain Recorder#restore
   * restored}.
   */
  public boolean failed() {
    return data.failed();
  }

  /** Begins the checks of a test, on what it has done so far. */
  public Expectations expect() {
    return new Expectations(data);
  }

  /** Returns its events of one class. */
  public <T> Events<T> events(Class<T> kind) {
    return new Events<>(data.events(kind));
  }

  /** Asks each panel for its stats, and returns them by title, in order. */
  public Map<String, Stats> stats() {
    Map<String, Stats> all = new LinkedHashMap<>();
    Panels.of(data).views(data).forEach((title, view) -> all.put(title, new Stats(view)));
    return all;
  }

  @Override
  public String toString() {
    return data.id() + " " + data.name();
  }
}
