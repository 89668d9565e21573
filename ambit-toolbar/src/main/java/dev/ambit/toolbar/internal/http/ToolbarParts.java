package dev.ambit.toolbar.internal.http;

import static java.util.Objects.requireNonNull;

import dev.ambit.toolbar.internal.recording.Recordings;
import dev.ambit.toolbar.internal.routes.Guard;
import dev.ambit.toolbar.internal.routes.Routes;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a server's adapter needs of a toolbar that is on. */
public record ToolbarParts(
    Recordings recordings, Routes routes, Guard guard, Selection selection, boolean bodies) {
  private static volatile @Nullable Function<Object, Optional<ToolbarParts>> access;

  /** Called once, by the public class. */
  public static void openWith(Function<Object, Optional<ToolbarParts>> partsOfAToolbar) {
    access = partsOfAToolbar;
  }

  /** Returns nothing if the toolbar is off. */
  public static Optional<ToolbarParts> of(Object toolbar) {
    return requireNonNull(access).apply(toolbar);
  }
}
