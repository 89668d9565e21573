package dev.ambit.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.spi.Bridges;
import dev.ambit.spring.internal.hosts.security.SecurityBridge;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.util.function.SingletonSupplier;

/** Security loads a login only on demand, and Ambit demands it only for work that may need it. */
class LazyLoginTest {
  final AtomicInteger loads = new AtomicInteger();
  final BlockingQueue<String> seen = new LinkedBlockingQueue<>();
  Server server;

  @BeforeEach
  void start() {
    Bridges.register(new SecurityBridge());
    Filter security =
        (request, response, chain) -> {
          String user = request.getParameter("user");
          SecurityContextHolder.setDeferredContext(
              SingletonSupplier.of(
                  () -> {
                    loads.incrementAndGet();
                    return new SecurityContextImpl(new TestingAuthenticationToken(user, ""));
                  }));
          boolean byToken = user.equals("token");
          if (byToken) {
            SecurityContextHolder.setContext(
                new SecurityContextImpl(new TestingAuthenticationToken(user, "")));
          }
          try {
            chain.doFilter(request, response);
          } finally {
            if (byToken) {
              SecurityContextHolder.getContext().setAuthentication(null);
            }
            SecurityContextHolder.clearContext();
          }
        };
    Filter afterwards =
        (request, response, chain) -> {
          chain.doFilter(request, response);
          switch (request.getParameter("then")) {
            case "throws" -> throw new IllegalStateException("Planned");
            case "refuses" -> ((HttpServletResponse) response).sendError(409);
            case "makes" ->
                Scopes.CURRENT
                    .get()
                    .get("request", "audit", Object::new, made -> seen.add(Applications.login()));
            case "goesAsync" -> {
              request.startAsync().dispatch("/error");
            }
            default -> {}
          }
        };
    server =
        ServletContainer.TOMCAT.start(
            new Server.Settings().threads(1),
            (classes, application) -> {
              AmbitListener.install(application, Lifespan.builder().build());
              Web.filter(application, "/pages/*", afterwards);
              Web.filter(application, "/pages/*", security);
              Web.route(application, "/pages/public", (request, response) -> {});
              Web.route(
                  application,
                  "/pages/hops",
                  (request, response) ->
                      seen.add(Threads.callElsewhere(Context.capture().wrap(Applications::login))));
              Web.route(
                  application, "/error", (request, response) -> seen.add(Applications.login()));
            });
  }

  @AfterEach
  void stop() {
    server.close();
    Bridges.unregister(new SecurityBridge());
  }

  @Test
  void aPublicPageLeavesItUnloadedAndAHopLoadsIt() throws InterruptedException {
    assertThat(server.get("/pages/public?user=ada&then=nothing").statusCode()).isEqualTo(200);
    await().until(() -> AmbitListener.running(server.servletContext()).inFlight() == 0);
    assertThat(loads).hasValue(0);

    server.get("/pages/hops?user=bob&then=nothing");
    assertThat(seen.poll(60, SECONDS)).isEqualTo("bob");
    assertThat(loads).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "refuses", "makes", "goesAsync"})
  void whatAFilterSetsOffAfterTheServletStillHasItsOwnLogin(String then)
      throws InterruptedException {
    server.get("/pages/public?user=eve&then=nothing");
    for (String user : new String[] {"ada", "token", "bob"}) {
      server.get("/pages/public?user=" + user + "&then=" + then);
      assertThat(seen.poll(60, SECONDS)).isEqualTo(user);
    }
  }
}
