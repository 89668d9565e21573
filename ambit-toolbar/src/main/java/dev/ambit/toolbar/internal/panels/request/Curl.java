package dev.ambit.toolbar.internal.panels.request;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A request as a command for a POSIX shell. It has only what was recorded, so secrets stay masked.
 */
final class Curl {
  /** Curl sets these itself, or they would change how it reads the response. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          "host",
          "content-length",
          "connection",
          "accept-encoding",
          "transfer-encoding",
          "upgrade",
          "http2-settings",
          "…");

  private Curl() {}

  /**
   * @param name the method, a space and the address
   */
  static String of(String name, RequestPanel.Arrival arrival, String body) {
    String[] parts = name.split(" ", 2);
    List<String> lines = new ArrayList<>();
    lines.add(
        "curl --globoff --path-as-is"
            + (parts[0].equals("GET")
                ? ""
                : parts[0].equals("HEAD") ? " --head" : " -X " + quoted(parts[0]))
            + " --url "
            + quoted(arrival.origin() + parts[1]));
    for (List<String> header : arrival.headers()) {
      if (!LEFT_OUT.contains(header.get(0).toLowerCase(Locale.ROOT))) {
        lines.add(
            "-H " + quoted(header.get(0) + (header.get(1).isEmpty() ? ";" : ": " + header.get(1))));
      }
    }
    if (!body.isEmpty()) {
      lines.add("--data-raw " + quoted(body));
    }
    return String.join(" \\\n  ", lines) + "\n";
  }

  /** A control character could end a terminal's paste, and have the rest run. */
  private static String quoted(String text) {
    return "'" + text.replaceAll("[\\p{Cc}&&[^\r\n\t]]", "?").replace("'", "'\\''") + "'";
  }
}
