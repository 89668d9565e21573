package dev.ambit.toolbar.internal.recording;

import dev.ambit.toolbar.internal.CallSites;
import dev.ambit.toolbar.internal.Text;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * When each thread worked for one request, and on what. Times are nanoseconds since the request
 * began.
 */
public final class Timeline {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** The label of work that no method is known to have handed over. */
  static final String CALLBACK = "callback";

  /**
   * Reading a thread's clock is a system call, so a span shorter than this counts as busy
   * throughout.
   */
  private static final long BRIEF = 100_000;

  private final RecordingData recording;
  private final Map<Thread, Span> open = new ConcurrentHashMap<>(4);
  private final Map<String, Long> spent = new LinkedHashMap<>(4);

  private long cpu = -1;

  /**
   * Tells whether the work's end has begun. It is dropped at that end, since it refers to the work.
   */
  volatile @Nullable BooleanSupplier ending;

  /**
   * Something that a thread did, such as a query. Its kind is one that the waterfall has a colour
   * for.
   */
  public record Activity(String kind, String label, String thread, long start, long end) {}

  Timeline(RecordingData recording) {
    this.recording = recording;
  }

  public @Nullable Span open(String label) {
    return open(label, "", recording.now());
  }

  /**
   * Returns null if the thread is already working for this request.
   *
   * @param from the thread that handed the work over, if another did
   */
  @Nullable Span open(String label, String from, long queued) {
    Span outer = open.get(Thread.currentThread());
    if (outer != null) {
      outer.reentered = true;
      return null;
    }
    Span span = new Span(label, from, queued);
    open.put(Thread.currentThread(), span);
    Sampler.RUNNING.add(span);
    recording.postMortem().join();
    recording.events(Span.class).add(() -> span);
    return span;
  }

  /** Places something that has just ended on a thread's lane. */
  public void place(String kind, String label, String thread, long start) {
    recording
        .events(Activity.class)
        .add(() -> new Activity(kind, Text.clip(label, 120), thread, start, recording.now()));
    Span own = open.get(Thread.currentThread());
    if (own != null && !own.named) {
      own.nameFrom(new Throwable().getStackTrace());
    }
  }

  /** Marks the calling thread's span, if it was entered only to end the request and clean up. */
  void requestEnds() {
    ending = null;
    Span own = open.get(Thread.currentThread());
    if (own != null && !own.reentered && own.isCallback) {
      own.isCleanup = true;
    }
  }

  /** Adds to the time that the work has spent in one activity, such as "SQL", on any thread. */
  public synchronized void spend(String activity, long nanos) {
    spent.merge(activity, nanos, Long::sum);
  }

  public synchronized Map<String, Long> spent() {
    return new LinkedHashMap<>(spent);
  }

  /** Returns a number that tells the calling thread's task from the request's others. */
  public long task() {
    Span own = open.get(Thread.currentThread());
    return own == null ? -1 : own.start;
  }

  /** Tells whether the calling thread is doing work that was handed to it. */
  boolean isInATask() {
    Span own = open.get(Thread.currentThread());
    return own != null && own.isCallback;
  }

  /**
   * Returns the processor time of the spans that have ended, and of the calling thread's own. The
   * JVM gives none for virtual threads.
   */
  public synchronized OptionalLong cpu() {
    Span own = open.get(Thread.currentThread());
    long all = plus(cpu, own == null ? -1 : own.cpuSoFar());
    return all < 0 ? OptionalLong.empty() : OptionalLong.of(all);
  }

  public static String threadName() {
    Thread thread = Thread.currentThread();
    return thread.getName().isEmpty()
        ? "virtual-" + Integer.toHexString(System.identityHashCode(thread))
        : Text.clip(thread.getName(), 100);
  }

  static long threadCpu() {
    return THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
  }

  private static long plus(long one, long other) {
    return one < 0 ? other : one + Math.max(0, other);
  }

  /** One stretch of work on one thread. */
  public final class Span implements AutoCloseable {
    public final String thread = threadName();
    public final String from;
    public final long queued;
    public final long start = recording.now();
    private final long cpuAtStart;
    private final boolean isCallback;
    private volatile @Nullable Thread running = Thread.currentThread();
    private volatile String label;
    private volatile boolean named;
    private volatile long end = -1;
    private volatile boolean isCleanup;
    private boolean reentered;
    private long sampledAt = start;
    volatile boolean again;

    private Span(String label, String from, long queued) {
      this.label = label;
      this.from = from;
      this.queued = queued;
      isCallback = !from.isEmpty();
      named = !isCallback;
      BooleanSupplier ends = ending;
      cpuAtStart = label.equals(CALLBACK) && ends != null && ends.getAsBoolean() ? -1 : threadCpu();
    }

    /** Tells whether the thread came only to end the request and clean up. */
    public boolean isCleanup() {
      return isCleanup;
    }

    public String label() {
      return isCleanup ? "end of the request" : label;
    }

    /** Tells whether it only came back for a moment, and is not worth showing. */
    public boolean isSlight() {
      return again && !isCleanup && !isRunning() && end - start < 1_000_000 && !named;
    }

    public boolean isRunning() {
      return end < 0;
    }

    public long end() {
      return isRunning() ? recording.now() : end;
    }

    /** A task begins with the name of the method that handed it over, until its own is seen. */
    private void nameFrom(StackTraceElement[] stack) {
      named = true;
      CallSites.outermostMethod(stack)
          .filter(method -> !from.equals(thread))
          .ifPresent(method -> label = method);
    }

    void sample() {
      Thread worker = running;
      if (worker == null || !worker.isAlive()) {
        Sampler.RUNNING.remove(this);
        return;
      }
      StackTraceElement[] stack = worker.getStackTrace();
      // By now the thread may be another request's.
      if (isRunning() && stack.length > 0) {
        if (!named) {
          nameFrom(stack);
        }
        long now = recording.now();
        Profile.of(recording).add(thread, stack, now - sampledAt);
        sampledAt = now;
      }
    }

    private long cpuSoFar() {
      long wall = recording.now() - start;
      return cpuAtStart < 0 ? -1 : wall < BRIEF ? wall : threadCpu() - cpuAtStart;
    }

    @Override
    public void close() {
      open.remove(Thread.currentThread());
      Sampler.RUNNING.remove(this);
      synchronized (Timeline.this) {
        cpu = plus(cpu, cpuSoFar());
      }
      end = recording.now();
      running = null;
      recording.postMortem().leave();
    }
  }
}
