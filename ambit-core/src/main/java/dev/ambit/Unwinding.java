package dev.ambit;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The ends of frames that are not simply on top of their chain: writes, leaks and misuse. */
final class Unwinding {
  private Unwinding() {}

  /** Returns the calling thread's cell, if that thread may close {@code level}. */
  static Cell owning(Level level) {
    Cell cell = Cells.find();
    if (cell == null || !cell.holds(level)) {
      throw new IllegalStateException(
          ("This frame cannot be closed on thread %s: it belongs to another thread, or to a strand that this thread is not in. "
                  + "Close it where it was opened. For work that moves between threads, open it inside a Strand.")
              .formatted(Thread.currentThread().getName()));
    }
    return cell;
  }

  static void close(Cell cell, OpenFrame frame) {
    LeakReport leak = endAbove(cell, frame);
    leak.addCallbacks(frame);
    cell.cut(frame);
    frame.end();
    leak.report(null);
  }

  /** Ends what a callback frame on {@code level} left above it. */
  static void endCallback(Cell cell, Level level, @Nullable Throwable failure) {
    if (cell.holds(level)) {
      endAbove(cell, level).report(failure);
      return;
    }
    // An outer frame was closed from inside the callback, so the thread has already moved on.
    Level bottom = level;
    while (bottom.below != null) {
      bottom = bottom.below;
    }
    if (bottom instanceof StrandLevel strand) {
      strand.resume(cell);
      LeakReport leak = endAbove(cell, level);
      strand.leave(cell);
      leak.report(failure);
    }
  }

  private static LeakReport endAbove(Cell cell, Level keep) {
    LeakReport leak = new LeakReport();
    // A strand takes its own frames with it, still open.
    StrandLevel outermost = null;
    for (Level level = cell.head.top; level != keep; level = requireNonNull(level.below)) {
      if (level instanceof StrandLevel strand) {
        outermost = strand;
      }
    }
    if (outermost != null) {
      leak.addStrand(outermost.site());
      outermost.leave(cell);
    }
    while (cell.head.top != keep) {
      Level level = cell.head.top;
      leak.addCallbacks(level);
      if (level instanceof OpenFrame frame) {
        leak.addFrame(frame);
      }
      cell.cut(level);
      level.end();
    }
    return leak;
  }
}
