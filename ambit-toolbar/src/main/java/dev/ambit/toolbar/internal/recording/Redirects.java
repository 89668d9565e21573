package dev.ambit.toolbar.internal.recording;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Ties a page to the request that redirected to it. It sets no cookie, so it goes by the address
 * and the client's marks.
 */
public final class Redirects {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** All are hashes, since an address or a cookie may be a secret. */
  public record Arrived(int client, int address, Set<Integer> cookies) {}

  /**
   * Where a response has sent the client.
   *
   * @param cookies those that the client will have when it follows
   */
  public record SentOn(int address, Set<Integer> cookies) {}

  private Redirects() {}

  /**
   * Returns the request that redirected to {@code page}.
   *
   * @param history in order of arrival
   */
  public static Optional<RecordingData> before(RecordingData page, List<RecordingData> history) {
    Arrived arrived = page.attached(Arrived.class);
    if (arrived == null) {
      return Optional.empty();
    }
    RecordingData best = null;
    for (RecordingData earlier : history) {
      Arrived its = earlier.attached(Arrived.class);
      SentOn sent = earlier.attached(SentOn.class);
      if (earlier.number >= page.number || its == null || its.client != arrived.client) {
        continue;
      }
      if (sent != null
          && sent.address == arrived.address
          && agree(sent.cookies, arrived.cookies)
          && earlier.start().plusNanos(earlier.elapsed()).plus(PATIENCE).isAfter(page.start())) {
        best = earlier;
      } else if (its.equals(arrived)) {
        best = null; // that one followed the redirect, and this is a reload
      }
    }
    return Optional.ofNullable(best);
  }

  /** A client need not keep cookies, nor send each to every path. */
  private static boolean agree(Set<Integer> expected, Set<Integer> sent) {
    return expected.containsAll(sent) || (!expected.isEmpty() && sent.containsAll(expected));
  }
}
