package dev.ambit.toolbar.internal.routes;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The application's path as a browser sees it from behind a proxy. */
public final class ForwardedPrefix {
  public static final String HEADER = "X-Forwarded-Prefix";

  /** Anyone can send the header, so it must stay a plain path on the same host. */
  private static final Pattern PLAIN = Pattern.compile("(/[\\w~-][\\w.~-]*+){0,20}+");

  private ForwardedPrefix() {}

  /** As in Spring, the prefix stands in place of the context path. */
  public static String or(@Nullable String header, String contextPath) {
    if (header == null) {
      return contextPath;
    }
    String prefix =
        Arrays.stream(header.split(",", 20))
            .map(part -> part.strip().replaceFirst("/$", ""))
            .collect(Collectors.joining());
    return PLAIN.matcher(prefix).matches() ? prefix : contextPath;
  }
}
