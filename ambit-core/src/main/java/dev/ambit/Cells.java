package dev.ambit;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds the calling thread's {@link Cell}.
 *
 * <p>A table indexed by thread id answers first, and a {@link ThreadLocal} serves threads that
 * collide in it. The id is only a hint, since it can collide or be overridden: a cell is used only
 * by its owner. The table's references are weak, so a dead thread's values are not kept.
 *
 * <p>A slot is never taken from a living thread's cell. Common-pool workers wipe their
 * thread-locals between tasks, so the table may be the only way to a cell that is in use.
 */
final class Cells {
  private static final int SLOTS = 4096;

  @SuppressWarnings("unchecked")
  private static final @Nullable WeakReference<Cell>[] TABLE =
      (WeakReference<Cell>[]) new WeakReference<?>[SLOTS];

  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(WeakReference[].class);

  /** A thread's anchor is a bare array: its cell's weak handle, and the cell while pinned. */
  private static final ThreadLocal<@Nullable Object @Nullable []> ANCHOR = new ThreadLocal<>();

  private static final int HANDLE = 0;
  private static final int PINNED = 1;

  private Cells() {}

  /** Returns the current context, without making a cell. */
  static Context context() {
    Cell cell = find();
    return cell == null ? Context.EMPTY : cell.head.top.context;
  }

  static @Nullable Cell find() {
    Cell cell = inTable();
    return cell != null ? cell : anchored();
  }

  static Cell acquire() {
    Cell cell = inTable();
    return cell != null ? cell : acquireSlowly();
  }

  /** Makes the calling thread hold its cell strongly. Returns what {@link #unpin} needs. */
  static @Nullable Object[] pin(Cell cell) {
    @Nullable Object[] anchor = ANCHOR.get();
    if (anchor == null) {
      anchor = anchor(cell);
    }
    if (anchor[PINNED] == null) {
      anchor[PINNED] = cell;
    }
    return anchor;
  }

  static void unpin(@Nullable Object[] anchor) {
    anchor[PINNED] = null;
  }

  private static @Nullable Cell inTable() {
    Thread thread = Thread.currentThread();
    WeakReference<Cell> handle = TABLE[slotOf(thread)];
    Cell cell = handle == null ? null : handle.get();
    return cell != null && cell.owner == thread ? cell : null;
  }

  private static @Nullable Cell anchored() {
    @Nullable Object[] anchor = ANCHOR.get();
    return anchor != null && anchor[HANDLE] instanceof WeakReference<?> handle
        ? (Cell) handle.get()
        : null;
  }

  private static Cell acquireSlowly() {
    Cell cell = anchored();
    if (cell == null) {
      cell = new Cell();
      anchor(cell);
    }
    int slot = slotOf(cell.owner);
    WeakReference<Cell> taken = TABLE[slot];
    Cell holder = taken == null ? null : taken.get();
    if (holder == null || !holder.owner.isAlive()) {
      SLOT.compareAndSet(TABLE, slot, taken, cell.handle);
    }
    return cell;
  }

  private static @Nullable Object[] anchor(Cell cell) {
    @Nullable Object[] anchor = {cell.handle, null};
    ANCHOR.set(anchor);
    return anchor;
  }

  private static int slotOf(Thread thread) {
    return (int) thread.getId() & (SLOTS - 1);
  }
}
