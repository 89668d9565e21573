package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Text;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** When each thread worked for one request. Times are nanoseconds since the request began. */
final class Timeline {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Recording recording;
  private final Map<Thread, Span> open = new ConcurrentHashMap<>(4);
  private final AtomicLong cpu = new AtomicLong();

  Timeline(Recording recording) {
    this.recording = recording;
  }

  @Nullable Span open(String label) {
    return open(label, recording.now());
  }

  /** Returns null if the thread is already working for this request. */
  @Nullable Span open(String label, long queued) {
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

  /** Returns the processor time of the spans that have ended, and of the calling thread's own. */
  long cpu() {
    Span own = open.get(Thread.currentThread());
    return cpu.get() + (own == null ? 0 : own.cpuSoFar());
  }

  static String threadName() {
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
  final class Span implements AutoCloseable {
    final String thread = threadName();
    private final String label;
    final long queued;
    final long start = recording.now();
    private final long cpuAtStart = threadCpu();
    private volatile long end = -1;
    volatile boolean isCleanup;
    private boolean reentered;

    private Span(String label, long queued) {
      this.label = label;
      this.queued = queued;
    }

    String label() {
      return isCleanup ? "end of the request" : label;
    }

    boolean isRunning() {
      return end < 0;
    }

    long end() {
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
