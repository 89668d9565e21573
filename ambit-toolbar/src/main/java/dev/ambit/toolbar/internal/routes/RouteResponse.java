package dev.ambit.toolbar.internal.routes;

import java.util.HashMap;
import java.util.Map;

/** The toolbar's answer, for a server to send. Its body goes as UTF-8. */
public record RouteResponse(int status, Map<String, String> headers, String body) {
  private static final Map<String, String> ALWAYS =
      Map.of(
          "Cache-Control", "no-store",
          "X-Content-Type-Options", "nosniff",
          "Referrer-Policy", "no-referrer",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'");

  public static RouteResponse empty(int status) {
    return new RouteResponse(status, ALWAYS, "");
  }

  public static RouteResponse of(int status, String type, String body) {
    return new RouteResponse(status, ALWAYS, body).with("Content-Type", type + ";charset=UTF-8");
  }

  RouteResponse with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new RouteResponse(status, more, body);
  }
}
