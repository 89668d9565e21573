package dev.ambit.agent.audit;

import dev.ambit.agent.runtime.WeakTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the audit knows of one thread: whose work it is doing, and where each value that it has came
 * from.
 */
final class ThreadNotes {
  private static final int MOST_PLACES = 128;

  /** The threads that were started for one piece of work, until each first needs its notes. */
  static final WeakTable<HandedWork> STARTED = new WeakTable<>();

  /** A thread inherits notes exactly when it inherits values. */
  private static final ThreadLocal<ThreadNotes> OWN =
      new InheritableThreadLocal<>() {
        @Override
        protected ThreadNotes initialValue() {
          return new ThreadNotes();
        }

        @Override
        protected ThreadNotes childValue(ThreadNotes parent) {
          return parent.forChild();
        }
      };

  private final Map<Watched, Write> values = new LinkedHashMap<>();

  /** Those of its reads that may yet turn out to have only saved a value. */
  final List<Suspicion> suspicions = new ArrayList<>();

  @Nullable Running running;

  /** As {@link Running#takes}, while it runs no handed work. */
  final Set<String> takes = new HashSet<>(0);

  /** The place that it has just read, if it has done nothing since. */
  @Nullable Watched justRead;

  /** While the audit itself calls something that it watches. */
  boolean busy;

  private boolean begun;

  /**
   * Handed work that a thread is running. Running this ends that, and any that was begun inside it.
   */
  final class Running implements Runnable {
    final HandedWork work;

    /** The unit whose context the thread was in already. */
    private final @Nullable AuditedUnit ambient;

    final @Nullable Running outer = running;

    /** Whether a loop took it up, so that it lasts until the loop takes more. */
    final boolean taken;

    /** The places that it has set or cleared itself. It misses nothing there. */
    final Set<Watched> wrote = new HashSet<>(0);

    volatile boolean ended;

    /** The call that took it from a queue, if it lasts until that call is made again. */
    @Nullable String takenAt;

    /** The calls with which it has taken jobs. Work that makes one again is a loop. */
    final Set<String> takes = new HashSet<>(0);

    private Running(HandedWork work, @Nullable AuditedUnit ambient, boolean taken) {
      this.work = work;
      this.ambient = ambient;
      this.taken = taken;
    }

    @Override
    public void run() {
      for (Running inner = running; !ended && inner != null; inner = inner.outer) {
        inner.ended = true;
      }
      running = outer;
    }
  }

  static ThreadNotes own() {
    ThreadNotes notes = OWN.get();
    if (!notes.begun) {
      notes.begun = true;
      HandedWork work = STARTED.remove(Thread.currentThread());
      notes.running = work == null ? null : notes.new Running(work, null, false);
    }
    return notes;
  }

  Running begin(HandedWork work, boolean taken) {
    running = new Running(work, Links.unit(), taken);
    return running;
  }

  /**
   * Returns the handed work that the thread is doing, unless it has since entered the context of
   * another unit.
   */
  @Nullable Running handed(@Nullable AuditedUnit ambient) {
    Running now = running;
    return now != null && (ambient == null || ambient == now.ambient || ambient == now.work.unit())
        ? now
        : null;
  }

  /** Returns the unit that the thread is working for, if that is known. */
  @Nullable AuditedUnit unit(@Nullable AuditedUnit ambient) {
    Running now = handed(ambient);
    return now == null ? ambient : now.work.unit();
  }

  @Nullable Write valueOf(Watched place) {
    return values.get(place);
  }

  List<Watched> places(Watched.Kind kind) {
    return values.keySet().stream().filter(place -> place.kind == kind).toList();
  }

  void put(Watched place, @Nullable Write write) {
    values.remove(place);
    if (write != null) {
      values.put(place, write);
    }
    if (values.size() > MOST_PLACES) {
      values.remove(values.keySet().iterator().next());
    }
  }

  /** Returns the values that the thread has for the unit that it is working for. */
  Map<Watched, Write> ownValues(@Nullable AuditedUnit ambient) {
    AuditedUnit unit = unit(ambient);
    Map<Watched, Write> own = new HashMap<>(4);
    for (Write write : values.values()) {
      if (write.how() == Write.How.SET
          ? write.unit() == unit && !isEmptied(write)
          : write.how() == Write.How.CARRIED && ambient == unit) {
        own.put(write.place(), write.how() == Write.How.SET ? write : origin(write, ambient));
      }
    }
    return own;
  }

  /** A view or a wrapper is not asked, since that may run the application's code. */
  private static boolean isEmptied(Write write) {
    Object value = write.value().get();
    return value == null || (!value.getClass().isMemberClass() && write.place().isNothing(value));
  }

  /** Returns the write that a value which Ambit has carried came from. */
  static Write origin(Write carried, @Nullable AuditedUnit ambient) {
    Write first = ambient == null ? null : ambient.writeOf(carried.place(), null);
    return new Write(
        carried.place(),
        carried.value(),
        ambient,
        first == null ? "the start of its work" : first.line(),
        Write.How.CARRIED);
  }

  /** Only a read can tell whether the MDC or the login was inherited. */
  private ThreadNotes forChild() {
    ThreadNotes child = new ThreadNotes();
    for (Write write : values.values()) {
      if (write.place().kind != Watched.Kind.THREAD_LOCAL && write.how() != Write.How.CACHED) {
        Write source = write.how() == Write.How.CARRIED ? origin(write, Links.unit()) : write;
        child.values.put(write.place(), source.as(source.unit(), Write.How.INHERITED));
      }
    }
    return child;
  }
}
