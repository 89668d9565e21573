package dev.ambit.toolbar.internal.panels.request;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.ToolbarPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The request and its response. */
public final class RequestPanel implements ToolbarPanel {
  private static final int HEADERS = 100;

  /** Recent rows that needed no mask, by hash. Most headers are the same in each request. */
  private static final AtomicReferenceArray<@Nullable List<String>> PLAIN =
      new AtomicReferenceArray<@Nullable List<String>>(256);

  /**
   * What the server knew when the request came.
   *
   * @param origin its scheme, host and port
   */
  public record Arrival(
      String origin, String peer, String protocol, String server, List<List<String>> headers) {}

  /**
   * How it was answered.
   *
   * @param bar whether the page got the bar, and if not, why
   */
  public record Outcome(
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
  public PanelView view(RecordingData recording) {
    Outcome outcome = outcome(recording).orElse(null);
    Arrival arrival = recording.events(Arrival.class).list().stream().findFirst().orElse(null);
    if (arrival == null) {
      return PanelView.of("none").note("This is not an HTTP request.");
    }
    String status = outcome == null ? "in flight" : String.valueOf(outcome.status);
    PanelView view =
        PanelView.of(status)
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
      view.table("Response headers", List.of("Header", "Value"), outcome.headers);
      if (!outcome.requestBody.isEmpty()) {
        view.code("Request body", outcome.requestBody);
      }
      if (!outcome.responseBody.isEmpty()) {
        view.code("Response body", outcome.responseBody);
      }
    }
    return view;
  }

  @Override
  public Map<String, Object> summary(RecordingData recording) {
    return outcome(recording)
        .map(outcome -> Map.<String, Object>of("status", outcome.status, "bar", outcome.bar))
        .orElse(Map.of());
  }

  @Override
  public Map<String, String> exports(RecordingData recording) {
    return recording.events(Arrival.class).list().stream()
        .findFirst()
        .map(
            arrival ->
                Map.of(
                    "curl",
                    Curl.of(
                        recording.name(),
                        arrival,
                        outcome(recording).map(Outcome::requestBody).orElse(""))))
        .orElse(Map.of());
  }

  private static Optional<Outcome> outcome(RecordingData recording) {
    return recording.events(Outcome.class).list().stream().findFirst();
  }

  /** Returns headers as rows, masked and bounded. */
  public static List<List<String>> headers(
      Collection<String> names, Function<String, Collection<String>> values) {
    List<List<String>> rows = new ArrayList<>();
    int dropped = 0;
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        continue;
      }
      for (String value : values.apply(name)) {
        if (rows.size() < HEADERS) {
          rows.add(rowOf(name, value));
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

  private static List<String> rowOf(String name, String value) {
    int place = (name.hashCode() + value.hashCode()) & (PLAIN.length() - 1);
    List<String> row = PLAIN.getAcquire(place);
    if (row == null || !row.get(0).equals(name) || !row.get(1).equals(value)) {
      row = List.of(Text.clip(name, 200), Masks.header(name, value));
      if (row.get(1).equals(value)) {
        PLAIN.setRelease(place, row);
      }
    }
    return row;
  }
}
