package dev.ambit.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import dev.ambit.toolbar.Recorder;
import jakarta.servlet.http.Cookie;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class CaptureTest extends WithToolbar {
  @Test
  void sixtyFourOverlappingRequestsEachGetExactlyTheirOwnLinesAndQueries() {
    int count = 64;
    CountDownLatch allInFlight = new CountDownLatch(count);
    ExecutorService pool = ContextExecutors.wrap(Executors.newFixedThreadPool(4));
    settings.threads(count + 4);
    builder.recorder(Recorder.builder().historySize(count));
    start(
        app -> {
          DataSource database = toolbar.watch(RecorderTest.h2());
          Web.route(
              app,
              "/a",
              (request, response) -> {
                String mark = request.getQueryString();
                Consumer<String> work =
                    place -> {
                      LoggerFactory.getLogger("app").info("<{} {}>", mark, place);
                      RecorderTest.query(database, "select '<" + mark + " " + place + ">'");
                    };
                work.accept("own");
                allInFlight.countDown();
                Threads.pass(allInFlight);
                pool.submit(() -> work.accept("pool")).get();
              });
        });
    List<String> records =
        Threads.race(count, number -> recordOf(server.get("/a?r" + number)).toString());
    pool.shutdown();
    for (int i = 0; i < count; i++) {
      assertThat(
              Pattern.compile("<(r\\d+ \\w+)>")
                  .matcher(records.get(i))
                  .results()
                  .map(match -> match.group(1)))
          .containsExactly(
              "r" + i + " own", "r" + i + " pool", "r" + i + " own", "r" + i + " pool");
    }
  }

  @Test
  void secretsInHeadersAndUrlsAreMaskedAndBodiesAndSessionsLeftAlone() {
    start(
        (request, response) -> {
          response.addCookie(new Cookie("id", "hunter1"));
          response.setHeader("Location", "/next?code=hunter2&page=7");
          response
              .getWriter()
              .print(request.getReader().readLine() + " " + request.getSession(false));
        });
    HttpResponse<String> response =
        server.send(
            server
                .request(
                    "/a;jsessionid=hunter3?q=shown&Pass%77ord=hunter4&next=%2Fx%3Ftoken%3Dhunter5",
                    "Authorization",
                    "Basic hunter6",
                    "Cookie",
                    "a=hunter7",
                    "X-Api-Key",
                    "hunter8",
                    "Referer",
                    "http://localhost/?access_token=hunter9&b=c",
                    "Content-Type",
                    "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("note=hunter0")));
    assertThat(response.body()).isEqualTo("note=hunter0 null");
    assertThat(recordOf(response).toString())
        .contains("q=shown", "page=7", "b=c")
        .containsIgnoringCase("X-Api-Key")
        .doesNotContain("hunter");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stream", "reader", "form"})
  void bodiesAreRecordedOnRequestAsTheApplicationReadsThem(String way) {
    builder.bodies(true);
    start(
        (request, response) ->
            response
                .getWriter()
                .print(
                    "{\"token\": \"hunter2\", \"read\": "
                        + switch (way) {
                          case "stream" -> request.getInputStream().readAllBytes().length;
                          case "reader" -> request.getReader().readLine().length();
                          default -> request.getParameter("user").length() + 22;
                        }
                        + "}"
                        + " ".repeat(3000)));
    HttpResponse<String> response =
        server.send(
            server
                .request("/a", "Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("password=hunter1&user=ada")));
    assertThat(response.body()).contains("\"read\": 25");
    assertThat(recordOf(response).toString())
        .contains("ada", ": 25}", "more bytes")
        .doesNotContain("hunter");
  }

  @Test
  void aSlowCleanupIsShownAsTheEndOfTheRequestAndNotAsLateWork() {
    CountDownLatch read = new CountDownLatch(1);
    start(
        (request, response) -> {
          Scopes.CURRENT
              .get()
              .<AutoCloseable>get("request", "slow", () -> () -> Threads.pass(read));
          response.setHeader("Connection", "close"); // or the next request would queue behind this
          response.setContentLength(1);
          response.getWriter().print("x");
          response.flushBuffer();
        });
    try {
      HttpResponse<String> response = server.get("/a");
      await()
          .pollDelay(Duration.ofMillis(20))
          .untilAsserted(
              () ->
                  assertThat(recordOf(response).toString())
                      .contains("end of the request", "(running)")
                      .doesNotContain("outlived the response"));
    } finally {
      read.countDown();
    }
  }
}
