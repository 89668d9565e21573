package dev.ambit.spring.internal.transports;

import dev.ambit.Context;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.internal.Log;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The listed values that are stored with a job. Format 1 is one string under {@link #KEY}: "1:",
 * and then a baggage header.
 */
public record StoredValues(ListedValues listed) {
  public static final String KEY = "dev.ambit.baggage";
  private static final String FORMAT = "1:";

  /**
   * Returns what to store with a job that the calling thread schedules, or null if it has no listed
   * value.
   */
  public @Nullable String write() {
    return SharedSetUp.isInProgress()
        ? null
        : listed
            .write(List.of())
            .filter(header -> !header.isEmpty())
            .map(FORMAT::concat)
            .orElse(null);
  }

  /** Returns {@code start} with those stored values that are still listed. */
  public Context read(Context start, @Nullable Object stored) {
    if (stored instanceof String text && text.startsWith(FORMAT)) {
      return listed.read(start, List.of(text.substring(FORMAT.length())));
    }
    if (stored != null) {
      Log.warn(
          "A job runs without its stored values, because its entry '"
              + KEY
              + "' has a format that this Ambit does not know. Upgrade Ambit on this node.");
    }
    return start;
  }
}
