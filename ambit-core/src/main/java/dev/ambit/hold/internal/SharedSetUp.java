package dev.ambit.hold.internal;

import dev.ambit.ContextVar;
import dev.ambit.Operation;
import dev.ambit.internal.EngineAccess;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a request is making something that will serve every request, such as a lazy singleton.
 */
public final class SharedSetUp {
  private static final ContextVar<List<BooleanSupplier>> BEGUN =
      ContextVar.withDefault("ambit.sharedSetUp", List.of());

  static {
    EngineAccess.handsOverNothing = SharedSetUp::isInProgress;
  }

  private SharedSetUp() {}

  /** Runs {@code handOver} as a set-up, so that the agent too carries nothing to what it starts. */
  public static <R extends @Nullable Object, X extends Throwable> R during(Operation<R, X> handOver)
      throws X {
    AtomicBoolean inProgress = new AtomicBoolean(true);
    try {
      return BEGUN.callWith(List.of(inProgress::get), handOver);
    } finally {
      inProgress.set(false);
    }
  }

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
