package dev.ambit;

import static java.util.Objects.requireNonNull;

import dev.ambit.internal.BridgedState;
import dev.ambit.internal.Handles;
import dev.ambit.internal.InstalledBridges;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The bottom link of a strand's own chain, which is laid on a thread's chain for each entry. */
final class StrandLevel extends Level {
  private static final VarHandle ENTRY =
      Handles.field(MethodHandles.lookup(), "entry", Entry.class);

  /** The entry in progress. Claiming and clearing it hands the chain from thread to thread. */
  private volatile @Nullable Entry entry;

  /** The top of the strand's chain while it is not entered. */
  private Level parkedTop = this;

  /** The context as last left. Immutable, so a racing reader sees an older one at worst. */
  private Context left;

  StrandLevel(Context start) {
    super(start);
    left = start;
  }

  Frame enter() {
    Entry mine = new Entry();
    Entry other = (Entry) ENTRY.compareAndExchange(this, (Entry) null, mine);
    if (other != null) {
      throw new IllegalStateException(
          ("Thread %s cannot enter this strand: thread %s has entered it and not left. A strand takes one entry at a time. "
                  + "For work that overlaps, run each part in strand.snapshot().")
              .formatted(Thread.currentThread().getName(), other.thread.getName()));
    }
    try {
      resume(Cells.acquire());
    } catch (Throwable t) {
      entry = null;
      throw t;
    }
    return mine;
  }

  void resume(Cell cell) {
    if (installation == null) {
      installation = InstalledBridges.suspended(left.bridged);
    }
    if (installation != null) {
      resumeBridges();
    }
    cell.push(this, parkedTop);
  }

  /** Takes the strand off the thread. It stays claimed while a callback frame in it is running. */
  void leave(Cell cell) {
    requireNonNull(entry).closed = true;
    parkedTop = cell.head.top;
    cell.cut(this);
    left = parkedTop.context.settled().withBridged(suspendBridges());
    if (!inCallback()) {
      ENTRY.setRelease(this, (Entry) null);
    }
  }

  Context snapshot() {
    boolean entered = entry != null; // also orders the read of 'left'
    Cell cell = Cells.find();
    if (!entered || cell == null || !cell.holds(this)) {
      return left;
    }
    Level own = cell.head.top;
    for (Level level = own; level != this; level = requireNonNull(level.below)) {
      if (level instanceof StrandLevel) {
        own = requireNonNull(level.below);
      }
    }
    return own == cell.head.top
        ? Context.capture()
        : own.context.settled().withBridged(left.bridged);
  }

  @Nullable Throwable site() {
    return requireNonNull(entry).site;
  }

  private boolean inCallback() {
    for (Level level = parkedTop; level != null; level = level.below) {
      if (level.callbacks != 0) {
        return true;
      }
    }
    return false;
  }

  private void resumeBridges() {
    Deque<InstalledBridges> outermostFirst = new ArrayDeque<>(1);
    for (Level level = parkedTop; level != null; level = level.below) {
      if (level.installation != null) {
        outermostFirst.push(level.installation);
      }
    }
    try {
      outermostFirst.forEach(InstalledBridges::resume);
    } catch (Throwable t) {
      suspendBridges();
      throw t;
    }
  }

  /** Returns the bridged state of the innermost frame. */
  private @Nullable BridgedState suspendBridges() {
    BridgedState innermost = null;
    for (Level level = parkedTop; level != null; level = level.below) {
      if (level.installation != null) {
        BridgedState state = level.installation.suspend();
        innermost = innermost == null ? state : innermost;
      }
    }
    return innermost;
  }

  private final class Entry implements Frame {
    final Thread thread = Thread.currentThread();
    final @Nullable Throwable site = LeakReport.site();
    boolean closed;

    @Override
    public void close() {
      if (closed) {
        return;
      }
      Cell cell = Unwinding.owning(StrandLevel.this);
      LeakReport leak = null;
      for (Level level = cell.head.top; level != below; level = requireNonNull(level.below)) {
        if (level.callbacks != 0) {
          leak = leak == null ? new LeakReport() : leak;
          leak.addCallbacks(level);
        }
      }
      if (site != null) {
        OpenFrame.tellObservers(site);
      }
      leave(cell);
      if (leak != null) {
        leak.report(null);
      }
    }
  }
}
