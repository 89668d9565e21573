package dev.ambit.toolbar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;

/**
 * The history page, the script and the JSON under {@code /_ambit/}. None of them runs user code.
 */
@SuppressWarnings("serial") // never serialized
final class Routes extends HttpServlet {
  private static final String REQUESTS = "/api/requests";

  private final Recorder recorder;
  private final Guard guard;
  private final String page = resource("history.html");
  private final String script;

  Routes(Recorder recorder, Guard guard) {
    this.recorder = recorder;
    this.guard = guard;
    // The styles travel in the script, since a page's policy may allow no other file.
    script =
        resource("toolbar.js")
            .replace(
                "/* parts */", resource("panels.js") + resource("bar.js") + resource("history.js"))
            .replace("'/* styles */'", json(resource("toolbar.css")));
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "no-referrer");
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    response.setHeader(
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'");
    if (!guard.admits(request, response)) {
      return;
    }
    String path = Objects.toString(request.getPathInfo(), "");
    if (path.equals(REQUESTS) && request.getMethod().equals("DELETE")) {
      recorder.clear();
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
    } else if (request.getMethod().equals("GET") || request.getMethod().equals("HEAD")) {
      get(path, request, response);
    } else {
      response.setHeader("Allow", path.equals(REQUESTS) ? "GET, HEAD, DELETE" : "GET, HEAD");
      sendJson(response, 405, Map.of("error", "This route does not take that method."));
    }
  }

  private void get(String path, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    switch (path) {
      case "" ->
          response.sendRedirect(request.getServletContext().getContextPath() + Toolbar.PATH + "/");
      case "/" -> send(response, 200, "text/html", page);
      case "/toolbar.js" -> send(response, 200, "text/javascript", script);
      case REQUESTS ->
          sendJson(
              response,
              200,
              Map.of(
                  "requests",
                  recorder.history().stream().map(Routes::summary).toList(),
                  "lostContext",
                  LostContext.describe(
                          Stats.of(String.valueOf(recorder.lost().size())), recorder.lost())
                      .asMap()));
      default -> {
        try {
          if (!path.startsWith(REQUESTS + "/")) {
            throw new NoSuchElementException(
                "The toolbar has no such route. Its JSON is at " + Toolbar.PATH + REQUESTS + ".");
          }
          sendJson(response, 200, detail(recorder.get(path.substring(REQUESTS.length() + 1))));
        } catch (NoSuchElementException why) {
          sendJson(response, 404, Map.of("error", String.valueOf(why.getMessage())));
        }
      }
    }
  }

  private static Map<String, Object> summary(Recording recording) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("id", recording.id());
    json.put("name", recording.name());
    json.put("start", recording.start().toString());
    recording.end().ifPresent(end -> json.put("end", end.toString()));
    json.put("durationMs", recording.elapsed() / 1e6);
    json.put("failed", recording.failed());
    json.put("queries", recording.events(SqlPanel.Query.class).total());
    RequestPanel.outcome(recording)
        .ifPresent(
            outcome -> {
              json.put("status", outcome.status());
              json.put("bar", outcome.bar());
            });
    return json;
  }

  private static Map<String, Object> detail(Recording recording) {
    Map<String, Object> json = summary(recording);
    List<Map<String, Object>> panels = new ArrayList<>();
    recording
        .stats()
        .forEach(
            (title, stats) -> {
              Map<String, Object> panel = new LinkedHashMap<>(Map.of("title", title));
              panel.putAll(stats.asMap());
              panels.add(panel);
            });
    json.put("panels", panels);
    return json;
  }

  private static void sendJson(HttpServletResponse response, int status, Map<String, Object> body)
      throws IOException {
    send(response, status, "application/json", json(body));
  }

  static void send(HttpServletResponse response, int status, String type, String body)
      throws IOException {
    response.setStatus(status);
    response.setContentType(type + ";charset=UTF-8");
    response.getOutputStream().write(body.getBytes(UTF_8));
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
