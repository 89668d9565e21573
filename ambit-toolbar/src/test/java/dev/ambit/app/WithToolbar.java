package dev.ambit.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Web;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test class against an application with the toolbar, on each container. */
@ParameterizedClass
@EnumSource(ServletContainer.class)
abstract class WithToolbar {
  static final String[] BEARER = {"Authorization", "Bearer s3cret"};
  static final String PAGE =
      "<!doctype html>\n<html lang=\"fr\"><head><title>Café</title></head><body>crème</body></html>";
  static final Pattern TAG =
      Pattern.compile(
          "<script defer src=\"[\\w/]*/_ambit/toolbar.js\" data-request=\"[\\w-]+\"></script>");

  @Parameter ServletContainer container;
  final Server.Settings settings = new Server.Settings();
  final Toolbar.Builder builder = Toolbar.builder().enabled(true).token("s3cret");
  final Logged logged = new Logged();
  Toolbar toolbar;
  Server server;

  void start(Consumer<ServletContext> routes) {
    toolbar = builder.build();
    server =
        container.start(
            settings,
            (classes, app) -> {
              AmbitListener.install(app, Lifespan.builder().build());
              toolbar.install(app);
              routes.accept(app);
            });
  }

  void start(Web.Handler handler) {
    start(app -> Web.route(app, "/a", handler));
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
    logged.close();
    assertThat(logged.thrown()).isEmpty();
  }

  static void page(HttpServletRequest request, HttpServletResponse response) throws IOException {
    response.setContentType("text/html;charset=UTF-8");
    response.getWriter().print(PAGE);
  }

  JsonNode api(String path) throws IOException {
    return new ObjectMapper()
        .readTree(
            server
                .get(
                    server.servletContext().getContextPath() + "/_ambit/api/requests" + path,
                    BEARER)
                .body());
  }

  /** Waits until the request has ended, which may be just after its client has the response. */
  JsonNode recordOf(HttpResponse<?> response) {
    String id = response.headers().firstValue("X-Ambit-Request").orElseThrow();
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(() -> api("/" + id), record -> record.has("end"));
  }
}
