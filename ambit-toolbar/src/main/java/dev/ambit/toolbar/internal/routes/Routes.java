package dev.ambit.toolbar.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Recordings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/**
 * The history page, the script and the JSON under {@code /_ambit/}. None of them runs user code.
 */
public final class Routes {
  /** Where the routes are, below the application's own path. */
  public static final String PATH = "/_ambit";

  private static final String REQUESTS = "/api/requests";

  private final Recordings recordings;
  private final Panels panels;
  private final Guard guard;
  private final String page = resource("history.html");
  private final String script;

  public Routes(Recordings recordings, Panels panels, Guard guard) {
    this.recordings = recordings;
    this.panels = panels;
    this.guard = guard;
    // The styles travel in the script, since a page's policy may allow no other file.
    script =
        resource("toolbar.js")
            .replace(
                "/* parts */", resource("panels.js") + resource("bar.js") + resource("history.js"))
            .replace("'/* styles */'", json(resource("toolbar.css")));
  }

  public RouteResponse answer(RouteRequest request) {
    RouteResponse intercepted = guard.intercept(request);
    if (intercepted != null) {
      return intercepted;
    }
    boolean list = request.path().equals(REQUESTS);
    if (list && request.method().equals("DELETE")) {
      recordings.clear();
      return RouteResponse.empty(204);
    }
    if (request.method().equals("GET") || request.method().equals("HEAD")) {
      return get(request);
    }
    return error(405, "This route does not take that method.")
        .with("Allow", list ? "GET, HEAD, DELETE" : "GET, HEAD");
  }

  private RouteResponse get(RouteRequest request) {
    String path = request.path();
    return switch (path) {
      case "" -> RouteResponse.empty(302).with("Location", request.contextPath() + PATH + "/");
      case "/" -> RouteResponse.of(200, "text/html", page);
      case "/toolbar.js" -> RouteResponse.of(200, "text/javascript", script);
      case REQUESTS -> {
        Map<String, Object> history = panels.overview();
        history.put("requests", recordings.history().stream().map(this::summary).toList());
        yield jsonResponse(200, history);
      }
      default ->
          path.startsWith(REQUESTS + "/")
              ? detail(path.substring(REQUESTS.length() + 1))
              : error(
                  404, "The toolbar has no such route. Its JSON is at " + PATH + REQUESTS + ".");
    };
  }

  private Map<String, Object> summary(RecordingData recording) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", recording.id());
    json.put("name", recording.name());
    json.put("start", recording.start().toString());
    recording.end().ifPresent(end -> json.put("end", end.toString()));
    json.put("durationMs", recording.elapsed() / 1e6);
    json.put("failed", recording.failed());
    json.putAll(panels.summary(recording));
    return json;
  }

  private RouteResponse detail(String id) {
    RecordingData recording;
    try {
      recording = recordings.get(id);
    } catch (NoSuchElementException why) {
      return error(404, String.valueOf(why.getMessage()));
    }
    Map<String, Object> json = summary(recording);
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
    return jsonResponse(200, json);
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
