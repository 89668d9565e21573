package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.toolbar.internal.Text;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one unit of work did. Work that outlives it is still added. Thread-safe. */
public final class RecordingData {
  static final ContextVar<@Nullable RecordingData> CURRENT =
      ContextVar.<@Nullable RecordingData>withDefault("ambit.recording", null);

  private static final Pattern ID = Pattern.compile("(?<=/)(\\d++|[\\p{XDigit}-]{24,36}+)(?=/|$)");

  final long number;
  private final String id;
  private final String name;

  /** Whether it is a message or a scheduled run. */
  volatile boolean background;

  private volatile Instant start = Instant.now();
  private volatile long startNanos = System.nanoTime();
  private final Timeline timeline = new Timeline(this);
  private final PostMortem postMortem = new PostMortem();
  private final ByClass events = new ByClass();
  private final ByClass attachments = new ByClass();
  private volatile long duration = -1;
  private volatile @Nullable String pattern;
  private volatile boolean hasBar;

  RecordingData(long number, String id, String name) {
    this.number = number;
    this.id = id;
    this.name = Text.clip(name);
  }

  /** Returns the recording of the work that the calling thread is doing. */
  public static Optional<RecordingData> current() {
    return Optional.ofNullable(CURRENT.get());
  }

  /** Adds an event to the calling thread's recording, if it has one. */
  public static <T> void add(Class<T> kind, Function<RecordingData, T> event) {
    RecordingData recording = CURRENT.get();
    if (recording != null) {
      recording.events(kind).add(() -> event.apply(recording));
    }
  }

  public String id() {
    return id;
  }

  public String name() {
    return name;
  }

  public Instant start() {
    return start;
  }

  public Optional<Instant> end() {
    long nanos = duration;
    return nanos < 0 ? Optional.empty() : Optional.of(start.plusNanos(nanos));
  }

  public Timeline timeline() {
    return timeline;
  }

  public PostMortem postMortem() {
    return postMortem;
  }

  public boolean failed() {
    return postMortem.failure() != null;
  }

  /** Keeps the work's first failure. Call it in the work's context. */
  public void fail(Throwable cause) {
    postMortem.fail(this, cause);
    RecentFailures.add(cause, this);
  }

  /** Notes an exception that ends a task of the calling thread's recording, if it has one. */
  public static void taskFailed(Throwable cause) {
    current().ifPresent(recording -> recording.postMortem.failTask(recording, cause));
  }

  /** Returns what its like have in common: the method and the path's pattern, or a job's name. */
  public String route() {
    String[] words = name.split(" ", 2);
    if (background || words.length < 2 || !words[1].startsWith("/")) {
      return name;
    }
    String known = pattern;
    return words[0]
        + " "
        + (known != null ? known : ID.matcher(words[1].split("[?;]", 2)[0]).replaceAll("{id}"));
  }

  public void matched(String pathPattern) {
    pattern = Text.clip(pathPattern, 200);
  }

  /** Tells whether a page's bar has asked for this recording. */
  public boolean hasBar() {
    return hasBar;
  }

  public void barAsked() {
    hasBar = true;
  }

  /** Returns the context in which the work failed. What is run in it is not recorded. */
  public Context contextAtFailure() {
    PostMortem.Failure failure = postMortem.failure();
    if (failure == null) {
      throw new IllegalStateException(
          "Request " + id + " did not fail with an exception, so its context was not kept.");
    }
    Context context = failure.context().get();
    if (context == null) {
      throw new IllegalStateException(
          "The context of request "
              + id
              + " was let go, because memory ran short. Repeat the request, or give the JVM a larger heap.");
    }
    return context.without(CURRENT).withBridgedState();
  }

  @SuppressWarnings("unchecked") // stored under their own class
  public <T> EventList<T> events(Class<T> kind) {
    return (EventList<T>) events.get(kind, EventList::new);
  }

  /** Returns the one object of a class that is kept with this recording, made on first use. */
  public <T> T attach(Class<T> kind, Supplier<T> first) {
    return kind.cast(attachments.get(kind, first));
  }

  public <T> @Nullable T attached(Class<T> kind) {
    return kind.cast(attachments.find(kind));
  }

  /** Nanoseconds since the start. */
  public long now() {
    return System.nanoTime() - startNanos;
  }

  /** Nanoseconds from the start to the end, or to now. */
  public long elapsed() {
    long nanos = duration;
    return nanos < 0 ? now() : nanos;
  }

  public boolean isBackground() {
    return background;
  }

  /** Called once the toolbar has set the recording up, which is not the work's time. */
  void restartClock() {
    start = Instant.now();
    startNanos = System.nanoTime();
  }

  void markEnded() {
    duration = now();
  }
}
