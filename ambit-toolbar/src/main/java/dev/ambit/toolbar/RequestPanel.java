package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The request and its response. */
final class RequestPanel implements Panel {
  private static final int HEADERS = 100;

  private record Arrival(String peer, String protocol, String server, List<List<String>> headers) {}

  record Outcome(
      int status,
      String bar,
      List<List<String>> headers,
      String requestBody,
      String responseBody) {}

  @Override
  public String title() {
    return "Request";
  }

  @Override
  public Stats stats(Recording recording) {
    Outcome outcome = outcome(recording).orElse(null);
    Arrival arrival = recording.events(Arrival.class).list().stream().findFirst().orElse(null);
    if (arrival == null) {
      return Stats.of("none").note("This is not an HTTP request.");
    }
    String status = outcome == null ? "in flight" : String.valueOf(outcome.status);
    Stats stats =
        Stats.of(status)
            .table(
                "Exchange",
                List.of("Fact", "Value"),
                List.of(
                    List.of("Request", recording.name()),
                    List.of("Status", status),
                    List.of("Id", recording.id()),
                    List.of("Peer", arrival.peer + ", " + arrival.protocol),
                    List.of("Server", arrival.server),
                    List.of("Bar", outcome == null ? "" : outcome.bar)))
            .table("Request headers", List.of("Header", "Value"), arrival.headers);
    if (outcome != null) {
      stats.table("Response headers", List.of("Header", "Value"), outcome.headers);
      if (!outcome.requestBody.isEmpty()) {
        stats.code("Request body", outcome.requestBody);
      }
      if (!outcome.responseBody.isEmpty()) {
        stats.code("Response body", outcome.responseBody);
      }
    }
    return stats;
  }

  static void arrived(Recording recording, HttpServletRequest request) {
    recording
        .events(Arrival.class)
        .add(
            () ->
                new Arrival(
                    request.getRemoteAddr(),
                    request.getProtocol(),
                    request.getServletContext().getServerInfo(),
                    headers(
                        Collections.list(request.getHeaderNames()),
                        name -> Collections.list(request.getHeaders(name)))));
  }

  static void answered(
      Recording recording,
      HttpServletResponse response,
      String bar,
      String requestBody,
      String responseBody) {
    Set<String> names = new LinkedHashSet<>(response.getHeaderNames());
    String type = response.getContentType();
    if (type != null) {
      names.add("Content-Type"); // Tomcat keeps it apart
    }
    recording
        .events(Outcome.class)
        .add(
            () ->
                new Outcome(
                    response.getStatus(),
                    bar,
                    headers(
                        names,
                        name ->
                            name.equals("Content-Type") && type != null
                                ? List.of(type)
                                : response.getHeaders(name)),
                    requestBody,
                    responseBody));
  }

  static Optional<Outcome> outcome(Recording recording) {
    return recording.events(Outcome.class).list().stream().findFirst();
  }

  private static List<List<String>> headers(
      Collection<String> names, Function<String, Collection<String>> values) {
    List<List<String>> rows = new ArrayList<>();
    int dropped = 0;
    for (String name : new LinkedHashSet<>(names)) {
      for (String value : values.apply(name)) {
        if (rows.size() < HEADERS) {
          rows.add(List.of(Text.clip(name, 200), Masks.header(name, value)));
        } else {
          dropped++;
        }
      }
    }
    if (dropped > 0) {
      rows.add(List.of("…", dropped + " more were dropped"));
    }
    return rows;
  }
}
