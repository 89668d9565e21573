package dev.ambit.toolbar;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.Operation;
import dev.ambit.internal.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Records requests or jobs, and keeps the latest.
 *
 * <pre>{@code
 * try (Recorder recorder = Recorder.builder().build()) {
 *   recorder.run("nightly import", this::importAll);
 *   System.out.println(recorder.history().get(0).stats());
 * }
 * }</pre>
 *
 * <p>While any recorder is open, it observes the engine and the logging libraries, and hops cost
 * more.
 */
public final class Recorder implements AutoCloseable {
  private static final int LOST_KEPT = 20;

  final List<Panel> panels;
  final boolean sqlParameters;

  private final History history;
  private final String prefix = HexFormat.of().toHexDigits(new SplittableRandom().nextInt()) + "-";
  private final AtomicLong count = new AtomicLong();
  private final Set<Recording> inFlight = ConcurrentHashMap.newKeySet();
  private final Deque<LostContext> lost = new ArrayDeque<>();

  private Recorder(Builder builder, List<Panel> forHttp) {
    panels =
        Stream.of(
                List.of(new TimerPanel()),
                forHttp,
                List.of(
                    new ContextPanel(),
                    new ComponentsPanel(),
                    new ThreadsPanel(),
                    new SqlPanel(),
                    new LogsPanel(),
                    new ExceptionPanel()),
                builder.panels,
                List.of(new VersionsPanel()))
            .<Panel>flatMap(List::stream)
            .toList();
    if (panels.stream().map(Panel::title).distinct().count() < panels.size()) {
      throw new IllegalArgumentException(
          "Two panels have one title. Rename yours: " + panels.stream().map(Panel::title).toList());
    }
    sqlParameters = builder.sqlParameters;
    history = new History(builder.historySize);
  }

  /** Begins a recorder that keeps 50 requests. */
  public static Builder builder() {
    return new Builder();
  }

  /** Records a job, in a frame of its own. */
  public void run(String name, Runnable job) {
    call(
        name,
        () -> {
          job.run();
          return name;
        });
  }

  /** Like {@link #run}, for a job with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R call(String name, Operation<R, X> job)
      throws X {
    try (Frame frame = Context.capture().enter()) {
      Recording recording = begin(name);
      try (Timeline.Span span = recording.timeline.open("job")) {
        return Context.capture().call(job);
      } catch (Throwable failure) {
        recording.postMortem.fail(recording, failure);
        throw failure;
      } finally {
        end(recording);
      }
    }
  }

  /**
   * Returns a data source whose queries are recorded. It needs {@code net.ttddyy:datasource-proxy}.
   */
  public DataSource watch(DataSource dataSource) {
    try {
      return Queries.watch(requireNonNull(dataSource, "dataSource"));
    } catch (NoClassDefFoundError missing) {
      throw new IllegalStateException(
          "Recording SQL needs net.ttddyy:datasource-proxy. Add that dependency.", missing);
    }
  }

  /** Lists the recordings that are kept, in order of arrival. */
  public List<Recording> history() {
    return history.inOrderOfArrival();
  }

  /**
   * Returns a recording, and makes it the last to be evicted.
   *
   * @throws NoSuchElementException saying why there is none
   */
  public Recording get(String id) {
    Recording recording = history.read(id);
    if (recording != null) {
      return recording;
    }
    boolean issued =
        id.matches(prefix + "[1-9][0-9]{0,17}")
            && Long.parseLong(id.substring(prefix.length())) <= count.get();
    throw new NoSuchElementException(
        issued
            ? "That request was evicted or cleared: the history keeps the %d most recently used. Repeat it, or raise historySize."
                .formatted(history.size())
            : "No request has that id here. It may come from another server, or from before a restart.");
  }

  /** Forgets all recordings. */
  public void clear() {
    history.clear();
    synchronized (lost) {
      lost.clear();
    }
  }

  /**
   * Runs {@code body} on the calling thread, with variables and proxies as they were where a
   * request failed. Its writes are dropped and it is not recorded. Closed scopes stay closed. The
   * values are the original objects, so a change inside one that is shared is a real change.
   *
   * @throws NoSuchElementException if the request is no longer kept
   * @throws IllegalStateException if it did not fail
   */
  public <R extends @Nullable Object, X extends Throwable> R restore(
      String id, Operation<R, X> body) throws X {
    PostMortem.Failure failure = get(id).postMortem.failure();
    if (failure == null) {
      throw new IllegalStateException(
          "Request " + id + " did not fail with an exception, so its context was not kept.");
    }
    return failure.context().without(Recording.CURRENT).withBridgedState().call(body);
  }

  /** Stops observing. The history can still be read. */
  @Override
  public void close() {
    Sources.remove(this);
  }

  /** Starts a recording, which lasts until the calling thread's frame ends. */
  Recording begin(String name) {
    long number = count.incrementAndGet();
    Recording recording = new Recording(this, number, prefix + number, name);
    inFlight.add(recording);
    history.store(recording);
    Recording.CURRENT.set(recording);
    tell(panel -> panel.requestStarted(recording));
    return recording;
  }

  void end(Recording recording) {
    recording.markEnded();
    recording.postMortem.forgetCandidates();
    tell(panel -> panel.requestEnded(recording));
    inFlight.remove(recording);
    history.store(recording);
  }

  /** Nothing ties a thread with no context to a request, unless only one is in flight. */
  void lose(LostContext event) {
    synchronized (lost) {
      lost.addFirst(event);
      if (lost.size() > LOST_KEPT) {
        lost.removeLast();
      }
    }
    List<Recording> candidates = List.copyOf(inFlight);
    if (candidates.size() == 1) {
      candidates.get(0).events(LostContext.class).add(() -> event);
    }
  }

  List<LostContext> lost() {
    synchronized (lost) {
      return List.copyOf(lost);
    }
  }

  private void tell(Consumer<Panel> event) {
    for (Panel panel : panels) {
      try {
        event.accept(panel);
      } catch (Throwable failure) {
        Log.error("The panel " + panel.title() + " failed. The request goes on.", failure);
      }
    }
  }

  /** A recorder's settings. */
  public static final class Builder {
    private final List<Panel> panels = new ArrayList<>();
    private int historySize = 50;
    private boolean sqlParameters;

    private Builder() {}

    /** Sets how many requests are kept. */
    public Builder historySize(int size) {
      if (size < 1) {
        throw new IllegalArgumentException("The history size is " + size + ". Make it at least 1.");
      }
      historySize = size;
      return this;
    }

    /** Adds a panel after the built-in ones. */
    public Builder panel(Panel panel) {
      panels.add(requireNonNull(panel, "panel"));
      return this;
    }

    /** Sets whether SQL parameters are recorded. They have no names, so none is masked. */
    public Builder sqlParameters(boolean recorded) {
      sqlParameters = recorded;
      return this;
    }

    /** Returns a recorder that is observing. */
    public Recorder build() {
      return build(List.of());
    }

    Recorder build(List<Panel> forHttp) {
      Recorder recorder = new Recorder(this, forHttp);
      Sources.add(recorder);
      return recorder;
    }
  }
}
