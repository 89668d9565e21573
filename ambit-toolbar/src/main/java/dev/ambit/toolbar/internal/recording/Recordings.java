package dev.ambit.toolbar.internal.recording;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.HandOffStack;
import dev.ambit.overdue.internal.OverdueWork;
import dev.ambit.spi.internal.Captures;
import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.OwnCode;
import dev.ambit.toolbar.internal.SecretNames;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Begins and ends the recordings of one recorder, and keeps the latest. */
public final class Recordings implements AutoCloseable {
  private final RecordingListener listener;
  private final History history;
  private final EventSources sources;
  private final String prefix = HexFormat.of().toHexDigits(new SplittableRandom().nextInt()) + "-";
  private final Runnable overdueReports = OverdueWork.watch(Duration.ofSeconds(10));
  private final Runnable ownCode;
  private final Runnable secretNames;
  private final AtomicLong count = new AtomicLong();
  private final Strays strays = new Strays();

  /**
   * @param packages the application's, or none to have them guessed
   */
  public Recordings(
      int historySize, RecordingListener listener, List<String> packages, SecretNames names) {
    ownCode = OwnCode.use(packages);
    secretNames = names.use();
    warmUp();
    this.listener = listener;
    this.history = new History(historySize);
    this.sources =
        new EventSources(
            Stream.concat(
                    Stream.of(
                        HopBridge.SOURCE,
                        FailureObserver.SOURCE,
                        Sampler.SOURCE,
                        EventSource.of(new LostReads(strays))),
                    listener.sources().stream())
                .toList());
    strays.open();
  }

  /** Records the work that {@code transport} picks at the boundary, until the result is run. */
  public Runnable watch(Transport transport) {
    return Boundary.listen(
        (work, origin) -> {
          String name = transport.nameOf(work, origin);
          if (name == null) {
            return work.context();
          }
          return Captures.withBridged(work.context(), CaptureReason.PAUSE)
              .call(
                  () -> {
                    RecordingData recording = begin(name);
                    try {
                      transport.describe(recording, work, origin);
                      if (!recording.background) {
                        recording.restartClock();
                      }
                    } finally {
                      recording.timeline().ending = work::hasEnded;
                      work.whenFailed(recording::fail);
                      work.whenEnded(
                          () -> {
                            recording.timeline().requestEnds();
                            end(recording);
                            if (work.wasIdle()) {
                              history.remove(recording);
                            }
                          });
                    }
                    return Captures.withBridgedOf(Captures.bindings(), work.context());
                  });
        });
  }

  /** Records a job that has no boundary, in a frame of its own. */
  public <R extends @Nullable Object, X extends Throwable> R recordJob(
      String name, Operation<R, X> job) throws X {
    try (Frame frame = Context.capture().enter()) {
      RecordingData recording = begin(name);
      recording.restartClock();
      try (Timeline.Span span = recording.timeline().open("job")) {
        return OverdueWork.call(name, Context.capture(), job);
      } catch (Throwable failure) {
        recording.fail(failure);
        throw failure;
      } finally {
        end(recording);
      }
    }
  }

  /** Loads what recording needs, so that the first request is not charged for that. */
  private static void warmUp() {
    RecordingData scratch = new RecordingData(0, "", "");
    try (Timeline.Span span = scratch.timeline().open("")) {
      scratch.postMortem().contextChanges(false);
      scratch
          .timeline()
          .place(
              "",
              Masks.url(
                  Masks.pairs(
                      "key="
                          + CallSites.here(1)
                          + CallSites.handingOver(new HandOffStack())
                          + "://")),
              "",
              0);
    }
  }

  public Strays strays() {
    return strays;
  }

  public List<RecordingData> history() {
    return history.inOrderOfArrival();
  }

  /**
   * Returns a recording, and makes it the last to be evicted.
   *
   * @throws NoSuchElementException saying why there is none
   */
  public RecordingData get(String id) {
    RecordingData recording = history.read(id);
    if (recording != null) {
      return recording;
    }
    boolean issued =
        id.matches(prefix + "[1-9][0-9]{0,17}")
            && Long.parseLong(id.substring(prefix.length())) <= count.get();
    throw new NoSuchElementException(
        issued
            ? "That request was evicted or cleared: the history keeps the %d most recently used. Repeat it, or raise the history's size."
                .formatted(history.size())
            : "No request has that id here. It may come from another server, or from before a restart.");
  }

  public void clear() {
    history.clear();
    strays.clear();
  }

  /** Stops listening. The history can still be read. */
  @Override
  public void close() {
    sources.close();
    strays.close();
    overdueReports.run();
    ownCode.run();
    secretNames.run();
  }

  /** Starts a recording, which is current until the calling thread's frame ends. */
  private RecordingData begin(String name) {
    long number = count.incrementAndGet();
    RecordingData recording = new RecordingData(number, prefix + number, name);
    listener.created(recording);
    strays.began(recording);
    history.store(recording);
    RecordingData.CURRENT.set(recording);
    listener.started(recording);
    return recording;
  }

  private void end(RecordingData recording) {
    recording.markEnded();
    strays.ended(recording);
    recording.postMortem().leave();
    listener.ended(recording);
    history.store(recording);
  }
}
