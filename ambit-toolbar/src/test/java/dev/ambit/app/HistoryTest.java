package dev.ambit.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Recording;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryTest extends WithToolbar {
  String export(HttpResponse<?> response, String form) {
    return server
        .get("/_ambit/api/requests/" + recordOf(response).get("id").asText() + "/" + form, BEARER)
        .body();
  }

  @Test
  void copiesAreMaskedAndQuoted() throws IOException, InterruptedException {
    builder.bodies(true);
    start((request, response) -> request.getInputStream().readAllBytes());
    HttpResponse<String> response =
        server.send(
            server
                .request(
                    "/a?q=it's&token=hunter",
                    "X-Note",
                    "$(id) `id` ' \"",
                    "Authorization",
                    "Basic hunter")
                .POST(HttpRequest.BodyPublishers.ofString("@file\n```\n# 'x'")));
    assertThat(export(response, "markdown"))
        .contains("## Request\n\n````text\n", "q=it's")
        .doesNotContain("hunter");
    assertThat(
            server
                .get("/_ambit/api/requests/" + recordOf(response).get("id").asText() + "/curl")
                .statusCode())
        .isEqualTo(401);

    org.junit.jupiter.api.Assumptions.assumeTrue(
        new java.io.File("/bin/sh").exists(), "Reading the command needs a shell");
    Process shell = new ProcessBuilder("/bin/sh").start();
    shell
        .getOutputStream()
        .write(("curl() { printf '<%s>' \"$@\"; }\n" + export(response, "curl")).getBytes(UTF_8));
    shell.getOutputStream().close();
    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .contains(
            "<-X><POST>",
            "/a?q=it's&token=••••••>",
            "<X-Note: $(id) `id` ' \">",
            "<--data-raw><@file\n```\n# 'x'>")
        .doesNotContain("hunter");
    assertThat(shell.waitFor()).isZero();
  }

  @Test
  void eachClientsPageLinksToItsOwnRedirectAndAReloadToNone() {
    start(
        (request, response) -> {
          if (request.getQueryString() != null) {
            response.sendRedirect("a");
          }
        });
    JsonNode first = recordOf(server.get("/a?go", "Cookie", "id=1"));
    JsonNode second = recordOf(server.get("/a?go", "Cookie", "id=2"));
    assertThat(recordOf(server.get("/a", "Cookie", "id=1")).at("/redirectedFrom/id"))
        .isEqualTo(first.get("id"));
    assertThat(recordOf(server.get("/a", "Cookie", "id=2")).at("/redirectedFrom/id"))
        .isEqualTo(second.get("id"));
    assertThat(recordOf(server.get("/a", "Cookie", "id=2")).has("redirectedFrom")).isFalse();
  }

  @Test
  void aCallbackChoosesWhatIsRecordedAndFontsNeverAre() {
    builder.recordIf(
        (method, path, headers) -> path.equals("/a") && headers.apply("X-Probe") == null);
    start(WithToolbar::page);
    assertThat(server.get("/a", "X-Probe", "1").body()).isEqualTo(PAGE);
    assertThat(server.get("/a", "Sec-Fetch-Dest", "font").headers().firstValue("X-Ambit-Request"))
        .isEmpty();
    assertThat(server.get("/a").body()).containsPattern(TAG);
    assertThat(toolbar.recorder().history()).hasSize(1);
  }

  @Test
  void frequentJobsAreListedAndLeaveRoomForRequests() {
    builder.recorder(Recorder.builder().historySize(4));
    start(WithToolbar::page);
    recordOf(server.get("/a"));
    Boundary boundary = new Boundary(AmbitListener.running(server.servletContext()));
    for (int i = 0; i < 10; i++) {
      boundary.enter("tick " + i).close();
    }
    try (RunningLifespan another = Lifespan.builder().build().start()) {
      new Boundary(another).enter("another application's").close();
    }
    assertThat(toolbar.recorder().history())
        .map(Recording::name)
        .containsExactly("GET /a", "tick 7", "tick 8", "tick 9");
  }

  @Test
  void aProxysPrefixIsInEveryAddressUnlessItLeavesTheHost() {
    start(WithToolbar::page);
    assertThat(server.get("/a", "X-Forwarded-Prefix", "/shop/").body())
        .contains("src=\"/shop/_ambit/toolbar.js\"");
    HttpResponse<String> login = server.get("/_ambit/?token=s3cret", "X-Forwarded-Prefix", "/shop");
    assertThat(login.headers().firstValue("Location")).contains("/shop/_ambit/");
    assertThat(login.headers().firstValue("Set-Cookie").orElseThrow())
        .contains("Path=/shop/_ambit;");
    for (String prefix :
        List.of("//example.org", "/\\example.org", "/a\"><b", "/..", "/a; Domain=x")) {
      assertThat(server.get("/a", "X-Forwarded-Prefix", prefix).body())
          .contains("src=\"/_ambit/toolbar.js\"");
    }
  }

  @Test
  void aPolicySetAfterTheHeadIsNotReportedAsShown() {
    start(
        (request, response) -> {
          page(request, response);
          response.setHeader("Content-Security-Policy", "script-src 'nonce-abc' 'strict-dynamic'");
        });
    assertThat(recordOf(server.get("/a")).get("bar").asText())
        .startsWith("No bar.")
        .contains("set after its head");
  }

  @Test
  void theScriptGoesBeforeABaseElement() {
    start(
        (request, response) -> {
          response.setContentType("text/html");
          response.getWriter().print("<!doctype html><base href='http://localhost:1/'><p>");
        });
    assertThat(server.get("/a").body()).contains("</script><base");
  }
}
