package dev.ambit;

import dev.ambit.internal.InstalledBridges;
import org.jspecify.annotations.Nullable;

/**
 * One link in a thread's chain of frames. The top link holds the current context.
 *
 * <p>The chain starts at the thread's {@link Cell}. An {@link OpenFrame} or an entered {@link
 * StrandLevel} adds a link. A callback frame ({@code run}, {@code runWith} and the like) adds none,
 * so that a hop allocates nothing: it swaps the top link's context and keeps the old one on the
 * Java stack. Only a {@code set} inside it adds a plain link, which gives the token its identity.
 *
 * <p>A link is touched only by the thread whose chain it is in.
 */
class Level {
  Context context;

  /** How many callback frames are open directly on this link. */
  int callbacks;

  /** Null for a cell, an ended frame, and a strand that is not entered. */
  @Nullable Level below;

  /** The bridged state that this link put on the thread. */
  @Nullable InstalledBridges installation;

  Level(Context context) {
    this.context = context;
  }

  /** Lets go of everything, since a token or a closed frame may be kept for long. */
  final void end() {
    below = null;
    context = Context.EMPTY;
    InstalledBridges installed = installation;
    if (installed != null) {
      installation = null;
      installed.restore();
    }
  }
}
