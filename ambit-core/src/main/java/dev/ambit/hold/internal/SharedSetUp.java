package dev.ambit.hold.internal;

import dev.ambit.ContextVar;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Tells when a request is making something that will serve every request, such as a lazy singleton.
 */
public final class SharedSetUp {
  private static final ContextVar<List<BooleanSupplier>> BEGUN =
      ContextVar.withDefault("ambit.sharedSetUp", List.of());

  private SharedSetUp() {}

  /** Notes, in the current frame, a set-up that lasts for as long as {@code inProgress} says. */
  public static void begin(BooleanSupplier inProgress) {
    BEGUN.set(
        Stream.concat(
                BEGUN.get().stream().filter(BooleanSupplier::getAsBoolean), Stream.of(inProgress))
            .toList());
  }

  /** Tells whether work that is handed over now is everybody's, and must get no context. */
  public static boolean isInProgress() {
    for (BooleanSupplier inProgress : BEGUN.get()) {
      if (inProgress.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }
}
