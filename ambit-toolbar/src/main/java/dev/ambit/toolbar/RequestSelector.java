package dev.ambit.toolbar;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which requests the toolbar records. If it throws, that is logged and the request is not
 * recorded.
 */
@FunctionalInterface
public interface RequestSelector {
  /**
   * Tells whether a request is recorded.
   *
   * @param path below the application's own, with no query
   * @param headers gives a header's first value, or null
   */
  boolean records(String method, String path, Function<String, @Nullable String> headers);
}
