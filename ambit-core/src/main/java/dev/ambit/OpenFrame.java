package dev.ambit;

import dev.ambit.internal.EngineObserver;
import dev.ambit.internal.InstalledBridges;
import org.jspecify.annotations.Nullable;

/** A frame that its user closes. It is closed once it has nothing below it. */
final class OpenFrame extends Level implements Frame {
  /** Where it was opened, in strict mode or for an observer. */
  final @Nullable Throwable site;

  /** Where it was opened, which saves a look-up. A strand may take it to another thread. */
  private @Nullable Cell home;

  private OpenFrame(Cell home, Context context, @Nullable Throwable site) {
    super(context);
    this.home = home;
    this.site = site;
  }

  static OpenFrame open(
      Cell cell,
      Context context,
      @Nullable InstalledBridges installation,
      @Nullable Throwable site) {
    OpenFrame frame = new OpenFrame(cell, context, site);
    frame.installation = installation;
    cell.push(frame, frame);
    return frame;
  }

  @Override
  public void close() {
    Cell cell = home;
    if (cell == null || cell.owner != Thread.currentThread()) {
      cell = Cells.find();
    }
    home = null;
    if (cell != null && cell.head.top == this && callbacks == 0) {
      if (site != null) {
        tellObservers(site);
      }
      cell.cut(this);
      end();
    } else if (below != null) {
      Unwinding.close(Unwinding.owning(this), this);
    }
  }

  static void tellObservers(Throwable opened) {
    EngineObserver observer = EngineObserver.current;
    if (observer != null) {
      observer.frameClosing(opened);
    }
  }
}
