package dev.ambit.toolbar.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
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
import java.util.stream.Stream;

/**
 * The history page, the script and the JSON under {@code /_ambit/}. None of them runs user code.
 */
public final class Routes {
  /** Where the routes are, below the application's own path. */
  public static final String PATH = "/_ambit";

  private static final String MARKDOWN = "markdown";
  private static final String REQUESTS = "/api/requests";

  private final Recordings recordings;
  private final Panels panels;
  private final Guard guard;
  private final EditorLinks editor;
  private final String page = resource("history.html");
  private final String script;

  public Routes(Recordings recordings, Panels panels, Guard guard, EditorLinks editor) {
    this.editor = editor;
    this.recordings = recordings;
    this.panels = panels;
    this.guard = guard;
    // The styles travel in the script, since a page's policy may allow no other file.
    script =
        resource("toolbar.js")
            .replace(
                "/* parts */",
                resource("sections.js")
                    + resource("panels.js")
                    + resource("bar.js")
                    + resource("history.js"))
            .replace("'/* styles */'", json(resource("toolbar.css")));
  }

  /** Tells whether a path, below the application's own, is one of the routes. */
  public static boolean isOwn(String path) {
    return path.equals(PATH) || path.startsWith(PATH + "/");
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
      case "" -> RouteResponse.empty(302).with("Location", request.publicPath() + PATH + "/");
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
    json.put("background", recording.isBackground());
    json.putAll(panels.summary(recording));
    return json;
  }

  /**
   * @param path an id, and perhaps a slash and the name of an export
   */
  private RouteResponse detail(String path) {
    String[] parts = path.split("/", 2);
    RecordingData recording;
    try {
      recording = recordings.get(parts[0]);
    } catch (NoSuchElementException why) {
      return error(404, String.valueOf(why.getMessage()));
    }
    if (parts.length > 1) {
      return export(recording, parts[1]);
    }
    Map<String, Object> json = summary(recording);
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
