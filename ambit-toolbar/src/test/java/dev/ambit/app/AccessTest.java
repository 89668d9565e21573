package dev.ambit.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Server;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest extends WithToolbar {
  static final List<String> ROUTES =
      List.of(
          "/_ambit",
          "/_ambit/",
          "/_ambit/toolbar.js",
          "/_ambit/api/requests",
          "/_ambit/api/requests/1",
          "/_ambit/other");

  static String raw(Server server, String path, String host) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket
          .getOutputStream()
          .write(
              ("GET "
                      + path
                      + " HTTP/1.1\r\nHost: "
                      + host
                      + "\r\nAuthorization: Bearer s3cret\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void everyRouteNeedsTheTokenAndTheRefusalIsLoggedOnce() {
    start(
        (request, response) ->
            request.getRequestDispatcher("/_ambit/api/requests").forward(request, response));
    for (String route : ROUTES) {
      assertThat(
              List.of(
                  server.get(route),
                  server.get(route + "?token=wrong"),
                  server.get(route, "Authorization", "Bearer s3cre"),
                  server.get("/a")))
          .extracting(HttpResponse::statusCode)
          .containsOnly(401);
    }
    assertThat(server.send(server.request("/_ambit/api/requests").DELETE()).statusCode())
        .isEqualTo(401);
    assertThat(logged.messages())
        .containsExactly(
            "The debug toolbar is on. Open http://localhost:"
                + server.port()
                + "/_ambit/?token=s3cret",
            "A request to the toolbar was refused. The toolbar needs its token. Open the link that it logged, or send Authorization: Bearer TOKEN.");
  }

  @Test
  void theLinkSetsAStrictCookieThatOpensTheRoutes() {
    start(WithToolbar::page);
    HttpResponse<String> login = server.get("/_ambit/?token=s3cret");
    String cookie = login.headers().firstValue("Set-Cookie").orElseThrow();
    assertThat(login.headers().firstValue("Location")).hasValue("/_ambit/");
    assertThat(cookie).endsWith("; Path=/_ambit; HttpOnly; SameSite=Strict");
    assertThat(ROUTES)
        .map(route -> server.get(route, "Cookie", cookie.replaceFirst(";.*", "")).statusCode())
        .containsExactly(302, 200, 200, 200, 404, 404);
  }

  @Test
  void aForeignHostIsRefusedEvenWithTheTokenUnlessAllowed() throws Exception {
    builder.allowHosts("Shop.test");
    start(WithToolbar::page);
    assertThat(raw(server, "/_ambit/api/requests", "localhost.example.test"))
        .startsWith("HTTP/1.1 403")
        .contains("allowHosts");
    assertThat(raw(server, "/_ambit/api/requests", "shop.test:8080")).startsWith("HTTP/1.1 200");
    assertThat(raw(server, "/_ambit/api/requests", "[::1]:8080")).startsWith("HTTP/1.1 200");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRemotePeerIsRefusedUnlessAllowedAndThenStillNeedsTheToken(boolean allowed) {
    Toolbar own = builder.allowRemotePeers(allowed).build();
    server =
        container.start(
            (classes, app) -> {
              AmbitListener.install(app, Lifespan.builder().build());
              // As a forwarded-headers filter would; no packet leaves loopback.
              app.addFilter(
                      "peer",
                      (Filter)
                          (request, response, chain) ->
                              chain.doFilter(
                                  new HttpServletRequestWrapper((HttpServletRequest) request) {
                                    @Override
                                    public String getRemoteAddr() {
                                      return "192.0.2.1";
                                    }
                                  },
                                  response))
                  .addMappingForUrlPatterns(null, false, "/*");
              own.install(app);
            });
    assertThat(server.get("/_ambit/", BEARER).statusCode()).isEqualTo(allowed ? 200 : 403);
    assertThat(server.get("/_ambit/").statusCode()).isEqualTo(allowed ? 401 : 403);
  }

  @Test
  void anEvictedIdGetsA404ThatSaysWhyAndTheHistoryCanBeCleared() throws Exception {
    builder.recorder(Recorder.builder().historySize(1));
    start(WithToolbar::page);
    String first = recordOf(server.get("/a")).get("id").asText();
    recordOf(server.get("/a"));
    assertThat(server.get("/_ambit/api/requests/" + first, BEARER).statusCode()).isEqualTo(404);
    assertThat(api("/" + first).get("error").asText()).contains("evicted");
    server.send(server.request("/_ambit/api/requests", BEARER).DELETE());
    assertThat(api("").get("requests")).isEmpty();
  }

  @Test
  void badSettingsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> builder.allowHosts("*"));
    assertThatIllegalArgumentException()
        .isThrownBy(builder.token(" ")::build)
        .withMessageContaining("blank");
  }
}
