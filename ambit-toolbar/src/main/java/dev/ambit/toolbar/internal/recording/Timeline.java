package dev.ambit.toolbar.internal.recording;

import dev.ambit.toolbar.internal.Text;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** When each thread worked for one request. Times are nanoseconds since the request began. */
public final class Timeline {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final RecordingData recording;
  private final Map<Thread, Span> open = new ConcurrentHashMap<>(4);
  private final AtomicLong cpu = new AtomicLong();

  private final Map<String, Long> spent = new LinkedHashMap<>(4);

  Timeline(RecordingData recording) {
    this.recording = recording;
  }

  public @Nullable Span open(String label) {
    return open(label, recording.now());
  }

  /** Returns null if the thread is already working for this request. */
  public @Nullable Span open(String label, long queued) {
    Span outer = open.get(Thread.currentThread());
    if (outer != null) {
      outer.reentered = true;
      return null;
    }
    Span span = new Span(label, queued);
    open.put(Thread.currentThread(), span);
    recording.events(Span.class).add(() -> span);
    return span;
  }

  /** Marks the calling thread's span, if it was entered only to end the request and clean up. */
  void requestEnds() {
    Span own = open.get(Thread.currentThread());
    if (own != null && !own.reentered) {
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

  /** Returns the processor time of the spans that have ended, and of the calling thread's own. */
  public long cpu() {
    Span own = open.get(Thread.currentThread());
    return cpu.get() + (own == null ? 0 : own.cpuSoFar());
  }

  public static String threadName() {
    Thread thread = Thread.currentThread();
    return thread.getName().isEmpty()
        ? "virtual-" + Integer.toHexString(System.identityHashCode(thread))
        : Text.clip(thread.getName(), 100);
  }

  /** The JVM gives none for a virtual thread. */
  private static long threadCpu() {
    return THREADS.isCurrentThreadCpuTimeSupported()
        ? Math.max(0, THREADS.getCurrentThreadCpuTime())
        : 0;
  }

  /** One stretch of work on one thread. */
  public final class Span implements AutoCloseable {
    public final String thread = threadName();
    private final String label;
    public final long queued;
    public final long start = recording.now();
    private final long cpuAtStart = threadCpu();
    private volatile long end = -1;
    private volatile boolean isCleanup;
    private boolean reentered;

    private Span(String label, long queued) {
      this.label = label;
      this.queued = queued;
    }

    /** Tells whether the thread came only to end the request and clean up. */
    public boolean isCleanup() {
      return isCleanup;
    }

    public String label() {
      return isCleanup ? "end of the request" : label;
    }

    public boolean isRunning() {
      return end < 0;
    }

    public long end() {
      return isRunning() ? recording.now() : end;
    }

    private long cpuSoFar() {
      return threadCpu() - cpuAtStart;
    }

    @Override
    public void close() {
      open.remove(Thread.currentThread());
      cpu.addAndGet(cpuSoFar());
      end = recording.now();
    }
  }
}
