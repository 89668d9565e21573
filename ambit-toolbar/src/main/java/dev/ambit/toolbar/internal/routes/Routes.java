package dev.ambit.toolbar.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.ambit.toolbar.internal.panel.PanelView;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Recordings;
import dev.ambit.toolbar.internal.recording.Redirects;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The history page, the script and the JSON under {@code /_ambit/}. None of them runs user code.
 */
public final class Routes {
  /** Where the routes are, below the application's own path. */
  public static final String PATH = "/_ambit";

  /** The most bytes that a request's body may have. */
  public static final int LONGEST_BODY = 65_536;

  private static final String MCP = "/mcp";
  private static final String MARKDOWN = "markdown";
  private static final String REQUESTS = "/api/requests";

  private final Recordings recordings;
  private final Panels panels;
  private final Reports reports;
  private final BiFunction<RouteRequest, String, RouteResponse> mcp;
  private final Guard guard;
  private final EditorLinks editor;
  private final String page = resource("history.html");
  private final String script;

  public Routes(Recordings recordings, Panels panels, Guard guard, EditorLinks editor) {
    this.editor = editor;
    this.recordings = recordings;
    this.panels = panels;
    this.guard = guard;
    reports = new Reports(recordings, panels);
    mcp =
        ServiceLoader.load(McpEndpoint.class)
            .findFirst()
            .map(endpoint -> endpoint.serve(reports))
            .orElse(
                (request, body) ->
                    error(404, "MCP is not on the class path. Add dev.ambit:ambit-mcp."));
    // The styles travel in the script, since a page's policy may allow no other file.
    script =
        resource("toolbar.js")
            .replace(
                "/* parts */",
                resource("sections.js")
                    + resource("flame.js")
                    + resource("panels.js")
                    + resource("totals.js")
                    + resource("bar.js")
                    + resource("history.js"))
            .replace("'/* styles */'", json(resource("toolbar.css")));
  }

  /** Tells whether a path, below the application's own, is one of the routes. */
  public static boolean isOwn(String path) {
    return path.equals(PATH) || path.startsWith(PATH + "/");
  }

  /** Tells whether a request's body must be read. That of a refused request never is. */
  public boolean needsBody(RouteRequest request) {
    return request.path().equals(MCP) && guard.intercept(request) == null;
  }

  /**
   * Answers a request to one of the routes.
   *
   * @param body empty if it is not needed. Of one that is too long, a byte past the limit is enough
   */
  public RouteResponse answer(RouteRequest request, byte[] body) {
    RouteResponse intercepted = guard.intercept(request);
    if (intercepted != null) {
      return intercepted;
    }
    if (request.path().equals(MCP)) {
      return body.length > LONGEST_BODY
          ? error(413, "A message may have " + LONGEST_BODY + " bytes at most.")
          : request.method().equals("POST")
              ? mcp.apply(request, new String(body, UTF_8))
              : error(405, "MCP messages are sent with POST.").with("Allow", "POST");
    }
    boolean list = request.path().equals(REQUESTS);
    if (list && request.method().equals("DELETE")) {
      recordings.clear();
      return RouteResponse.empty(204);
    }
    if (request.method().equals("GET") || request.method().equals("HEAD")) {
      try {
        return get(request);
      } catch (NoSuchElementException why) {
        return error(404, String.valueOf(why.getMessage()));
      }
    }
    return error(405, "This route does not take that method.")
        .with("Allow", list ? "GET, HEAD, DELETE" : "GET, HEAD");
  }

  private RouteResponse get(RouteRequest request) {
    String path = request.path();
    return switch (path) {
      case "" -> RouteResponse.empty(302).with("Location", request.publicPath() + PATH + "/");
      case "/" -> RouteResponse.of(200, "text/html", page);
      case "/toolbar.js" -> RouteResponse.of(200, "text/javascript", script);
      case REQUESTS ->
          jsonResponse(
              200,
              Map.of(
                  "lostContext",
                  linked(reports.lostContext()),
                  "requests",
                  reports.rows().stream().map(Routes::summary).toList()));
      case "/api/routes" ->
          jsonResponse(
              200, Map.of("routes", reports.routes().stream().map(RouteTotals::asMap).toList()));
      case "/api/comparison" -> {
        String before = request.parameter("before");
        String after = request.parameter("after");
        yield before == null || after == null
            ? error(400, "Give the ids of two requests, as before and after.")
            : jsonResponse(200, linked(reports.compare(before, after)));
      }
      default ->
          path.startsWith(REQUESTS + "/")
              ? detail(path.substring(REQUESTS.length() + 1), request.parameter("bar") != null)
              : error(
                  404, "The toolbar has no such route. Its JSON is at " + PATH + REQUESTS + ".");
    };
  }

  private Map<String, Object> linked(PanelView view) {
    Map<String, Object> json = new LinkedHashMap<>(view.asMap());
    json.put("links", editor.in(json(json)));
    return json;
  }

  private static Map<String, Object> summary(Reports.Row row) {
    RecordingData recording = row.recording();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", recording.id());
    json.put("name", recording.name());
    json.put("start", recording.start().toString());
    recording.end().ifPresent(end -> json.put("end", end.toString()));
    json.put("durationMs", recording.elapsed() / 1e6);
    json.put("failed", recording.failed());
    json.put("background", recording.isBackground());
    json.put("route", recording.route());
    json.put("marks", row.marks());
    json.putAll(row.facts());
    return json;
  }

  /**
   * @param path an id, and perhaps a slash and the name of an export
   */
  private RouteResponse detail(String path, boolean forABar) {
    String[] parts = path.split("/", 2);
    RecordingData recording = recordings.get(parts[0]);
    if (forABar) {
      recording.barAsked();
    }
    if (parts.length > 1) {
      return export(recording, parts[1]);
    }
    Map<String, Object> json = summary(reports.row(recording.id()));
    Redirects.before(recording, recordings.history())
        .ifPresent(
            earlier ->
                json.put("redirectedFrom", Map.of("id", earlier.id(), "name", earlier.name())));
    List<Map<String, Object>> views = new ArrayList<>();
    panels
        .views(recording)
        .forEach(
            (title, view) -> {
              Map<String, Object> panel = new LinkedHashMap<>(Map.of("title", title));
              panel.putAll(view.asMap());
              views.add(panel);
            });
    json.put("panels", views);
    json.put("links", editor.in(json(views)));
    json.put(
        "exports",
        Stream.concat(panels.exports(recording).keySet().stream(), Stream.of(MARKDOWN)).toList());
    return jsonResponse(200, json);
  }

  private RouteResponse export(RecordingData recording, String name) {
    Object text =
        name.equals(MARKDOWN)
            ? Markdown.of(recording.name(), panels.views(recording))
            : panels.exports(recording).get(name);
    return text == null
        ? error(
            404,
            "That recording has no such form. An HTTP request has curl, and all have markdown.")
        : RouteResponse.of(200, "text/plain", text.toString());
  }

  private static RouteResponse error(int status, String message) {
    return jsonResponse(status, Map.of("error", message));
  }

  private static RouteResponse jsonResponse(int status, Map<String, Object> body) {
    return RouteResponse.of(status, "application/json", json(body));
  }

  private static String json(Object value) {
    try {
      return JSON.std.asString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
