package dev.ambit.toolbar.internal.panels.request;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A request as a command for a POSIX shell. Comments after it say what it lacks. */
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

  /**
   * A control character could end a terminal's paste, and have the rest run. A terminal changes a
   * return.
   */
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\uFFFD&&[^\n\t]]");

  /** A server reads each byte of a header as one character. */
  private static final Pattern HEADERS_BYTES =
      Pattern.compile("[\\x01-\\x08\\x0B-\\x1F\\x7F-\\xFF]++");

  private final RequestPanel.Arrival arrival;
  private final List<String> lines = new ArrayList<>();
  private final List<String> lacks = new ArrayList<>();

  private Curl(RequestPanel.Arrival arrival) {
    this.arrival = arrival;
  }

  /**
   * @param name the method, a space and the address
   * @param body null if none was recorded
   */
  static String of(String name, RequestPanel.Arrival arrival, RequestPanel.@Nullable Body body) {
    String[] parts = name.split(" ", 2);
    Curl curl = new Curl(arrival);
    curl.addHead(parts[0], parts[1]);
    curl.addBody(parts[0], body);
    String command = String.join(" \\\n  ", curl.lines);
    if (command.contains(Masks.MASK)) {
      curl.lacks.add("Secrets are masked. Fill them in.");
    }
    if (command.contains(" more characters)") || !curl.header("…").isEmpty()) {
      curl.lacks.add("The address or the headers were too long to be recorded whole.");
    }
    return command
        + "\n"
        + curl.lacks.stream().map(lack -> "# " + lack + "\n").collect(Collectors.joining());
  }

  private void addHead(String method, String target) {
    String prefix = header("X-Forwarded-Prefix");
    String proxy = header("X-Forwarded-Host").split(",", 2)[0].strip();
    // If the Host header is still the proxy's, the command must go through that, and so needs its
    // prefix.
    boolean viaProxy =
        prefix.startsWith("/")
            && !arrival.origin().endsWith(":" + arrival.localPort())
            && target.startsWith(arrival.contextPath());
    String address = arrival.origin() + target;
    if (viaProxy) {
      String[] origin = arrival.origin().split("://", 2);
      address =
          (header("X-Forwarded-Proto").startsWith("https") ? "https" : origin[0])
              + "://"
              + (proxy.isEmpty() ? origin[1] : proxy)
              + prefix.replaceAll("/?(,\\s*|$)", "")
              + target.substring(arrival.contextPath().length());
    }
    lines.add(
        "curl --globoff --path-as-is"
            + (method.equals("GET")
                ? ""
                : method.equals("HEAD") ? " --head" : " -X " + bytes(method))
            + " --url "
            + quoted(UNPRINTABLE.matcher(address).replaceAll("?")));
    for (List<String> header : arrival.headers()) {
      String name = header.get(0).toLowerCase(Locale.ROOT);
      if (!LEFT_OUT.contains(name) && !(viaProxy && name.startsWith("x-forwarded-"))) {
        lines.add(
            "-H " + bytes(header.get(0) + (header.get(1).isEmpty() ? ";" : ": " + header.get(1))));
      }
    }
  }

  private void addBody(String method, RequestPanel.@Nullable Body body) {
    String length = header("Content-Length");
    if (length.matches("0*")
        && header("Transfer-Encoding").isEmpty()
        && (body == null || body.bytes() == 0)) {
      return;
    }
    String why;
    if (body == null) {
      why = "bodies are not recorded, or the request is still in flight";
    } else if (header("Content-Type").toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      why = "it is multipart. Add each part with -F";
    } else if (body.bytes() > Text.LONGEST) {
      why = "only its first " + Text.LONGEST + " bytes were recorded";
    } else if (body.bytes() == 0
        || (!body.isForm() && !length.isEmpty() && !length.equals(String.valueOf(body.bytes())))) {
      why = "the application did not read all of it as UTF-8";
    } else if (UNPRINTABLE.matcher(body.text()).find()) {
      why = "it has bytes that cannot be pasted into a shell";
    } else {
      lines.add((method.equals("GET") ? "-X GET " : "") + "--data-raw " + quoted(body.text()));
      if (header("Content-Type").isEmpty()) {
        lines.add("-H 'Content-Type:'");
      }
      return;
    }
    lacks.add("The body is left out, since " + why + ".");
  }

  private String header(String name) {
    return arrival.headers().stream()
        .filter(row -> row.get(0).equalsIgnoreCase(name))
        .map(row -> row.get(1))
        .findFirst()
        .orElse("");
  }

  /** Quotes text, and spells out the bytes that are not plain ASCII. */
  private static String bytes(String text) {
    return HEADERS_BYTES
        .matcher(quoted(text))
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    run.group()
                        .chars()
                        .mapToObj("\\%03o"::formatted)
                        .collect(Collectors.joining("", "'\"$(printf '", "')\"'"))));
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
