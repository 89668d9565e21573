package dev.ambit.testing;

import static org.awaitility.Awaitility.await;

import java.lang.ref.Reference;
import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** Checks that objects can be collected. */
public final class Garbage {
  private Garbage() {}

  /** Fails unless {@code reference} is cleared within a few full collections. */
  public static void awaitCollected(Reference<?> reference) {
    awaitCollected(List.of(reference));
  }

  /** Fails unless all of {@code references} are cleared within a few full collections. */
  public static void awaitCollected(Collection<? extends Reference<?>> references) {
    await("collection")
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofSeconds(10))
        .until(
            () -> {
              System.gc();
              return references.stream().allMatch(reference -> reference.refersTo(null));
            });
  }
}
