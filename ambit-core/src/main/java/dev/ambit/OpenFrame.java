package dev.ambit;

import dev.ambit.internal.Installation;
import org.jspecify.annotations.Nullable;

/** A frame that its user closes. It is closed once it has nothing below it. */
final class OpenFrame extends Level implements Frame {
  /** Where it was opened, in strict mode. */
  final @Nullable Throwable site = Leak.site();

  private OpenFrame(Context context) {
    super(context);
  }

  static OpenFrame open(Cell cell, Context context, @Nullable Installation installation) {
    OpenFrame frame = new OpenFrame(context);
    frame.installation = installation;
    cell.push(frame, frame);
    return frame;
  }

  @Override
  public void close() {
    Cell cell = Cells.find();
    if (cell != null && cell.top == this && callbacks == 0) {
      cell.cut(this);
      end();
    } else if (below != null) {
      Unwinding.close(Unwinding.owning(this), this);
    }
  }
}
