package dev.ambit.toolbar.internal.http;

import dev.ambit.toolbar.internal.routes.Routes;
import java.util.List;
import java.util.function.BiPredicate;

/** Chooses the requests that are recorded. */
public record Selection(Exclusions excluded, BiPredicate<RequestHead, String> callback) {
  private static final Exclusions FONTS =
      new Exclusions(List.of("*.woff", "*.woff2", "*.ttf", "*.otf", "*.eot"));

  /**
   * Tells whether a request is recorded.
   *
   * @param path below the application's own
   */
  public boolean records(RequestHead request, String path) {
    return !Routes.isOwn(path)
        && !excluded.matches(path)
        && !FONTS.matches(path)
        && !"font".equals(request.header("Sec-Fetch-Dest"))
        && callback.test(request, path);
  }
}
