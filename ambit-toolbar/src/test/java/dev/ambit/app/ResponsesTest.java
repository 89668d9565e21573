package dev.ambit.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Server;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletResponse;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResponsesTest extends WithToolbar {
  static void assertHasBar(String body) {
    assertThat(TAG.matcher(body).replaceAll("[bar]"))
        .isEqualTo(PAGE.replace("<head>", "<head>[bar]"));
  }

  @Test
  void aPageGetsOneScriptHoweverItIsWritten() {
    Map<String, Web.Handler> ways = new LinkedHashMap<>();
    ways.put("writer", WithToolbar::page);
    ways.put(
        "characters",
        (request, response) -> {
          for (int i = 0; i < PAGE.length(); i++) {
            response.getWriter().write(PAGE.charAt(i));
          }
        });
    ways.put(
        "bytes",
        (request, response) -> {
          response.setContentLength(PAGE.getBytes(UTF_8).length);
          for (byte b : PAGE.getBytes(UTF_8)) {
            response.getOutputStream().write(b);
          }
        });
    ways.put(
        "buffer",
        (request, response) -> {
          response.setHeader("content-length", "" + PAGE.getBytes(UTF_8).length);
          response.getOutputStream().write(UTF_8.encode(PAGE));
        });
    ways.put(
        "late-length",
        (request, response) -> {
          response
              .getOutputStream()
              .write(("xx" + PAGE).getBytes(UTF_8), 2, PAGE.getBytes(UTF_8).length);
          response.addIntHeader("Content-Length", PAGE.getBytes(UTF_8).length);
        });
    ways.put(
        "reset",
        (request, response) -> {
          response.setContentLength(1000);
          response.getOutputStream().print("<html><head>first try");
          response.reset();
          page(request, response);
        });
    ways.put(
        "forward",
        (request, response) -> {
          response.getWriter().print("<html><head>first try");
          request.getRequestDispatcher("/writer").forward(request, response);
        });
    ways.put("dispatch", (request, response) -> request.startAsync().dispatch("/writer"));
    ways.put(
        "wrapped-dispatch",
        (request, response) -> request.startAsync(request, response).dispatch("/bytes"));
    ways.put(
        "send-error",
        (request, response) -> {
          response.getWriter().print("<html><head>first try");
          response.sendError(409);
        });
    ways.put(
        "throw",
        (request, response) -> {
          response.setContentLength(1000);
          response.getWriter().print("<html><head>first try");
          throw new ArithmeticException();
        });
    ways.put("error", WithToolbar::page);
    settings.contextPath("/shop");
    start(
        app ->
            ways.forEach(
                (name, handler) ->
                    Web.route(
                        app,
                        "/" + name,
                        (request, response) -> {
                          response.setContentType("text/html;charset=UTF-8");
                          handler.handle(request, response);
                        })));
    assertThat(ways.keySet())
        .allSatisfy(
            name -> {
              HttpResponse<String> response = server.get("/shop/" + name);
              assertHasBar(response.body());
              assertThat(response.body()).contains("src=\"/shop/_ambit/");
              assertThat(response.headers().allValues("Server-Timing"))
                  .singleElement()
                  .asString()
                  .matches("wall;dur=[\\d.]+, cpu;dur=[\\d.]+, ambit;desc=.*");
              assertThat(recordOf(response).get("bar").asText())
                  .contains("script was added", "needs the token");
              assertThat(recordOf(response).get("status").asInt()).isEqualTo(response.statusCode());
            });
    assertThat(server.get("/shop/bytes").headers().firstValue("Content-Length")).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ISO-8859-1", "UTF-16", "UTF-16LE"})
  void aPageInAnotherEncodingKeepsItsTextAndLength(String charset) {
    start(
        (request, response) -> {
          response.setContentType("text/html;charset=" + charset);
          response.setContentLength(PAGE.getBytes(charset).length);
          if (request.getParameter("bytes") == null) {
            response.getWriter().print(PAGE);
          } else {
            response.getOutputStream().write(PAGE.getBytes(charset));
          }
        });
    assertHasBar(server.get("/a").body());
    assertThat(TAG.matcher(server.get("/a?bytes").body()).replaceAll("")).isEqualTo(PAGE);
  }

  @Test
  void whatIsNotATopLevelPageIsUntouchedAndTheHistorySaysWhy() {
    Map<String, Consumer<HttpServletResponse>> changes =
        Map.of(
            "HTML", response -> response.setContentType("text/plain;charset=UTF-8"),
            "206", response -> response.setStatus(206),
            "302", response -> response.setStatus(302),
            "attachment",
                response ->
                    response.setHeader("Content-Disposition", "Attachment; filename=a.html"),
            "compressed", response -> response.setHeader("Content-Encoding", "br"),
            "Policy",
                response ->
                    response.setHeader(
                        "Content-Security-Policy", "default-src 'self'; script-src 'none'"));
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                response.setContentType("text/html;charset=UTF-8");
                changes
                    .getOrDefault(String.valueOf(request.getQueryString()), any -> {})
                    .accept(response);
                response.getWriter().print(PAGE);
              });
          Web.route(
              app,
              "/b",
              (request, response) -> {
                response.setContentType("text/html");
                response.setStatus(Integer.parseInt(request.getQueryString()));
                response.getWriter().print("<div><head>fragment</div>");
              });
          Web.route(
              app,
              "/flushed",
              (request, response) -> {
                response.setContentType("text/html;charset=UTF-8");
                response.setContentLength(PAGE.getBytes(UTF_8).length);
                response.flushBuffer();
                response.getWriter().print(PAGE);
              });
        });
    changes.keySet().forEach(why -> assertUntouched(server.get("/a?" + why), PAGE, why));
    assertUntouched(server.get("/a", "HX-Request", "true"), PAGE, "top-level");
    assertUntouched(server.get("/a", "Sec-Fetch-Dest", "iframe"), PAGE, "top-level");
    assertUntouched(
        server.send(server.request("/a").method("HEAD", HttpRequest.BodyPublishers.noBody())),
        "",
        "HEAD");
    assertUntouched(server.get("/b?200"), "<div><head>fragment</div>", "fragment");
    assertUntouched(server.get("/b?204"), "", "204");
    assertUntouched(server.get("/b?304"), "", "304");
    assertUntouched(server.get("/flushed"), PAGE, "Content-Length");
  }

  private void assertUntouched(HttpResponse<String> response, String body, String why) {
    assertThat(response.body()).isEqualTo(body);
    assertThat(recordOf(response).get("bar").asText()).startsWith("No bar.").contains(why);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text/event-stream", "text/html"})
  void aFlushReachesTheClientWhileTheResponseIsStillOpen(String type) throws Exception {
    CountDownLatch received = new CountDownLatch(1);
    start(
        (request, response) -> {
          response.setContentType(type);
          AsyncContext async = request.startAsync();
          PrintWriter out = response.getWriter();
          async.start(
              () -> {
                out.print("<!doctype html>\n<he");
                out.flush();
                Threads.pass(received);
                out.print("ad>");
                async.complete();
              });
        });
    try (InputStream body =
        server.send(server.request("/a"), HttpResponse.BodyHandlers.ofInputStream()).body()) {
      assertThat(new String(body.readNBytes(19), UTF_8)).isEqualTo("<!doctype html>\n<he");
      received.countDown();
      assertThat(new String(body.readAllBytes(), UTF_8))
          .matches(type.equals("text/html") ? "ad>" + TAG : "ad>");
    }
  }

  @Test
  void repeatedHeadersAndContainerGzipComeOutRight() throws Exception {
    settings.withGzip();
    start(
        (request, response) -> {
          List.of("Link", "Server-Timing")
              .forEach(name -> List.of("a", "b").forEach(value -> response.addHeader(name, value)));
          page(request, response);
        });
    HttpResponse<InputStream> response =
        server.send(
            server.request("/a", "Accept-Encoding", "gzip"),
            HttpResponse.BodyHandlers.ofInputStream());
    assertHasBar(new String(new GZIPInputStream(response.body()).readAllBytes(), UTF_8));
    assertThat(response.headers().allValues("Link")).containsExactly("a", "b");
    assertThat(response.headers().allValues("Server-Timing")).hasSize(3).startsWith("a", "b");
  }

  @Test
  void theApplicationsOwnTimingHeaderIsMasked() {
    start((request, response) -> response.addHeader("Server-Timing", "db;token=hunter2"));
    assertThat(recordOf(server.get("/a")).toString())
        .contains("db;token=", "wall;dur=")
        .doesNotContain("hunter2");
  }

  @Test
  void aFailureWithNoErrorPageIsRecordedAndCanBeRestored() {
    settings.withoutErrorPage();
    start((request, response) -> RecorderTest.STEP.callWith("failing", RecorderTest::fail));
    HttpResponse<String> response = server.get("/a");
    String id =
        await()
            .until(
                () -> toolbar.recorder().history().get(0), recording -> recording.end().isPresent())
            .id();
    assertThat(response.headers().firstValue("X-Ambit-Request")).hasValue(id);
    assertThat(recordOf(response).get("status").asInt()).isEqualTo(500);
    assertThat(toolbar.recorder().<Object, RuntimeException>restore(id, RecorderTest.STEP::get))
        .isEqualTo("failing");
  }

  @Test
  void whenOffResponsesAreByteIdenticalAndNoRouteExists() throws Exception {
    builder.enabled(false);
    start(WithToolbar::page);
    try (Server bare = container.start((classes, app) -> Web.route(app, "/a", WithToolbar::page))) {
      assertThat(AccessTest.raw(server, "/a", "localhost").replaceFirst("Date: .*", ""))
          .contains("<head><title>")
          .isEqualTo(AccessTest.raw(bare, "/a", "localhost").replaceFirst("Date: .*", ""));
    }
    assertThat(server.get("/_ambit/api/requests", BEARER).statusCode()).isEqualTo(404);
    assertThat(logged.messages()).isEmpty();
  }

  @Test
  void excludedPathsAreLeftAlone() throws Exception {
    builder.exclude("/health", "/static/*", "*.css");
    start(app -> Web.route(app, "/*", WithToolbar::page));
    assertThat(
            Stream.of("/health", "/static", "/static/a", "/a/b.css")
                .map(path -> server.get(path).body()))
        .containsOnly(PAGE);
    assertHasBar(server.get("/statically").body());
    assertThat(api("").get("requests")).hasSize(1);
    assertThatIllegalArgumentException().isThrownBy(() -> builder.exclude("static/**"));
  }
}
