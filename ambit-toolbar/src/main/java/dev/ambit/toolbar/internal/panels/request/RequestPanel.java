package dev.ambit.toolbar.internal.panels.request;

import dev.ambit.toolbar.internal.Masks;
import dev.ambit.toolbar.internal.SecretNames;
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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The request and its response. */
public final class RequestPanel implements ToolbarPanel {
  private static final int HEADERS = 100;

  /** What is said of a page that got the script, until its bar asks for the recording. */
  public static final String SCRIPT_ADDED =
      "Its script was added, but no bar has loaded. A browser needs the token: open the link that was logged.";

  /** Recent rows that needed no mask, by hash. Most headers are the same in each request. */
  private static final AtomicReferenceArray<@Nullable Plain> PLAIN =
      new AtomicReferenceArray<@Nullable Plain>(256);

  private record Plain(List<String> row, SecretNames under) {}

  /**
   * The start of a request's body, masked.
   *
   * @param bytes how many the application read
   * @param isForm whether it was put together from the parameters, and so has a length of its own
   */
  public record Body(String text, long bytes, boolean isForm) {}

  /**
   * What the server knew when the request came.
   *
   * @param origin its scheme, host and port
   * @param localPort the port that the server received it on
   */
  public record Arrival(
      String origin,
      String contextPath,
      int localPort,
      String peer,
      String protocol,
      String server,
      List<List<String>> headers) {}

  /**
   * How it was answered.
   *
   * @param bar whether the page got the bar, and if not, why
   */
  public record Outcome(
      int status,
      String bar,
      List<List<String>> headers,
      @Nullable Body requestBody,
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
                    List.of("Bar", outcome == null ? "" : barOf(recording, outcome))))
            .table("Request headers", List.of("Header", "Value"), arrival.headers);
    if (outcome != null) {
      view.table("Response headers", List.of("Header", "Value"), outcome.headers);
      if (outcome.requestBody != null && outcome.requestBody.bytes > 0) {
        view.code("Request body", outcome.requestBody.text);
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
        .map(
            outcome ->
                Map.<String, Object>of("status", outcome.status, "bar", barOf(recording, outcome)))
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
                        outcome(recording).map(Outcome::requestBody).orElse(null))))
        .orElse(Map.of());
  }

  private static String barOf(RecordingData recording, Outcome outcome) {
    return outcome.bar.equals(SCRIPT_ADDED) && recording.hasBar() ? "Shown." : outcome.bar;
  }

  private static Optional<Outcome> outcome(RecordingData recording) {
    return recording.events(Outcome.class).list().stream().findFirst();
  }

  /**
   * Returns headers as rows, masked and bounded.
   *
   * @param own tells the values that the toolbar wrote, which need no mask
   */
  public static List<List<String>> headers(
      Collection<String> names,
      Function<String, Collection<String>> values,
      Predicate<String> own) {
    List<List<String>> rows = new ArrayList<>();
    int dropped = 0;
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        continue;
      }
      for (String value : values.apply(name)) {
        if (rows.size() < HEADERS) {
          rows.add(own.test(value) ? List.of(name, value) : rowOf(name, value));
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
    SecretNames names = SecretNames.current();
    Plain known = PLAIN.getAcquire(place);
    if (known != null
        && known.under.equals(names)
        && known.row.get(0).equals(name)
        && known.row.get(1).equals(value)) {
      return known.row;
    }
    List<String> row = List.of(Text.clip(name, 200), Masks.header(name, value));
    if (row.get(1).equals(value)) {
      PLAIN.setRelease(place, new Plain(row, names));
    }
    return row;
  }
}
