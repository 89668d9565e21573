package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.ContextVar;
import dev.ambit.toolbar.internal.Text;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What one request or job did. Work that outlives it is still added. Thread-safe. */
public final class Recording {
  static final ContextVar<@Nullable Recording> CURRENT =
      ContextVar.<@Nullable Recording>withDefault("ambit.recording", null);

  final Recorder recorder;
  final long number;
  final Timeline timeline = new Timeline(this);
  final PostMortem postMortem = new PostMortem();
  final AtomicLong sqlNanos = new AtomicLong();

  private final String id;
  private final String name;
  private final Instant start = Instant.now();
  private final long startNanos = System.nanoTime();
  private final Map<Class<?>, Events<?>> events = new ConcurrentHashMap<>();
  private volatile long duration = -1;

  Recording(Recorder recorder, long number, String id, String name) {
    this.recorder = recorder;
    this.number = number;
    this.id = id;
    this.name = Text.clip(name);
  }

  /** Returns the recording of the request that the calling thread works for. */
  public static Optional<Recording> current() {
    return Optional.ofNullable(CURRENT.get());
  }

  /** Returns the id, which is also in the response's {@code X-Ambit-Request} header. */
  public String id() {
    return id;
  }

  /** Returns the method and URL, or the name given to a job. */
  public String name() {
    return name;
  }

  /** Returns when it began. */
  public Instant start() {
    return start;
  }

  /** Returns when the response was complete or the job returned, if that has happened. */
  public Optional<Instant> end() {
    long nanos = duration;
    return nanos < 0 ? Optional.empty() : Optional.of(start.plusNanos(nanos));
  }

  /**
   * Tells whether it failed with an exception, and so can be {@linkplain Recorder#restore
   * restored}.
   */
  public boolean failed() {
    return postMortem.failure() != null;
  }

  /** Returns its events of one class. */
  @SuppressWarnings("unchecked") // stored under their own class
  public <T> Events<T> events(Class<T> kind) {
    return (Events<T>) events.computeIfAbsent(kind, unused -> new Events<>());
  }

  /** Asks each panel for its stats, and returns them by title, in order. */
  public Map<String, Stats> stats() {
    Map<String, Stats> all = new LinkedHashMap<>();
    for (Panel panel : recorder.panels) {
      try {
        all.put(panel.title(), requireNonNull(panel.stats(this), "stats"));
      } catch (RuntimeException | LinkageError | AssertionError e) {
        all.put(
            panel.title(),
            Stats.of("failed").error("This panel failed.").code("Stack", Text.stackOf(e)));
      }
    }
    return all;
  }

  /** Nanoseconds since the start. */
  long now() {
    return System.nanoTime() - startNanos;
  }

  long elapsed() {
    long nanos = duration;
    return nanos < 0 ? now() : nanos;
  }

  void markEnded() {
    duration = now();
  }

  @Override
  public String toString() {
    return id + " " + name;
  }
}
