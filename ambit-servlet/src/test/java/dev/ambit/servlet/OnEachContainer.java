package dev.ambit.servlet;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Web;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test class on Tomcat and on Jetty, and checks that nothing is left after each test. */
@ParameterizedClass
@EnumSource(ServletContainer.class)
abstract class OnEachContainer {
  static final ContextVar<String> STATE = ContextVar.named("state");
  static final ContextVar<String> TENANT = ContextVar.withDefault("tenant", "nobody");
  static final ContextVar<String> STEP = ContextVar.withDefault("step", "none");
  static final Lifespan LIFESPAN =
      Lifespan.builder().bind(STATE, "started").gracePeriod(Duration.ofSeconds(20)).build();

  @Parameter ServletContainer container;
  final Server.Settings settings = new Server.Settings().threads(4);
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
  Server server;

  /** Starts an application whose own filter binds the tenant for the first dispatch only. */
  void start(Consumer<ServletContext> routes) {
    server =
        container.start(
            settings,
            (classes, application) -> {
              AmbitListener.install(application, LIFESPAN);
              Web.filter(
                  application,
                  "/*",
                  (request, response, chain) -> {
                    try (Frame frame =
                        TENANT.bind(
                            Objects.toString(
                                ((HttpServletRequest) request).getHeader("X-Tenant"), "acme"))) {
                      chain.doFilter(request, response);
                    }
                  });
              routes.accept(application);
            });
  }

  static String values() {
    return STATE.orElse("no state") + " " + TENANT.get() + " " + STEP.get();
  }

  static void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    response.getWriter().print(values());
  }

  String next() throws InterruptedException {
    return seen.poll(60, SECONDS);
  }

  long inFlight() {
    return AmbitListener.running(server.servletContext()).inFlight();
  }

  @AfterEach
  void everyRequestHasEndedAndEveryThreadIsClean() {
    if (server != null) {
      try (Server running = server) {
        await().pollDelay(Duration.ZERO).until(this::inFlight, count -> count == 0);
        assertThat(running.onEveryThread(Context::capture)).containsOnly(Context.empty());
      }
    }
  }
}
