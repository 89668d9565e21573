package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Web;
import jakarta.servlet.AsyncContext;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DispatchTest extends OnEachContainer {
  @Test
  void aRequestStartsFromTheLifespanWhateverItsThreadCarriesAndLeavesThatAlone() {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  show(request, response);
                  STATE.set("rebound");
                  STEP.set("left behind");
                }));
    server.onEveryThread(() -> STEP.set("the thread's own"));
    for (int i = 0; i < 10; i++) {
      assertThat(server.get("/a").body()).isEqualTo("started acme none");
    }
    assertThat(
            server.onEveryThread(
                () -> {
                  String value = STEP.get();
                  STEP.remove();
                  return value;
                }))
        .containsOnly("the thread's own");
  }

  @Test
  void forwardsAndIncludesShareTheRequestsWrites() {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                STEP.set("a");
                request.getRequestDispatcher("/b").forward(request, response);
              });
          Web.route(
              app,
              "/b",
              (request, response) -> {
                request.getRequestDispatcher("/c").include(request, response);
                show(request, response);
              });
          Web.route(app, "/c", (request, response) -> STEP.set(STEP.get() + "c"));
        });
    assertThat(server.get("/a").body()).isEqualTo("started acme ac");
  }

  @Test
  void anErrorPageSeesTheRequestsValuesBeforeItEnds() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/throws",
              (request, response) -> {
                STEP.set("thrown");
                TENANT.runWith(
                    "only for this block",
                    () -> {
                      throw new ArithmeticException();
                    });
              });
          Web.route(
              app,
              "/sends",
              (request, response) -> {
                seen.add(System.identityHashCode(WebApplication.of(app).exchangeOf(request)) + "");
                STEP.set("sent");
                response.sendError(409);
              });
          Web.route(
              app,
              "/error",
              (request, response) -> {
                seen.add(System.identityHashCode(WebApplication.of(app).exchangeOf(request)) + "");
                show(request, response);
              });
        });
    assertThat(server.get("/sends").body()).isEqualTo("started acme sent");
    assertThat(next()).isEqualTo(next());
    assertThat(server.get("/throws").body()).isEqualTo("started acme thrown");
    assertThat(server.get("/missing").body()).isEqualTo("started acme none");
  }

  @Test
  void anErrorPageSeesTheInnermostFiltersValue() {
    start(
        app -> {
          Web.filter(app, "/*", new AmbitFilter());
          Web.filter(
              app,
              "/*",
              (request, response, chain) -> {
                try (Frame frame = TENANT.bind("inner")) {
                  chain.doFilter(request, response);
                }
              });
          Web.route(app, "/error", OnEachContainer::show);
        });
    assertThat(server.get("/missing").body()).isEqualTo("started inner none");
  }

  @Test
  void aFailedRequestWithNoErrorPageEndsToo() {
    settings.withoutErrorPage();
    start(
        app -> {
          Web.route(
              app,
              "/throws",
              (request, response) -> {
                throw new ArithmeticException();
              });
          Web.route(app, "/status", (request, response) -> response.setStatus(418));
        });
    assertThat(
            Stream.of("/throws", "/status", "/missing").map(path -> server.get(path).statusCode()))
        .containsExactly(500, 418, 404);
  }

  @Test
  void eachAppearanceOfTheFilterIsANestedLevelOfOneRequest() throws Exception {
    start(
        app -> {
          Web.filter(
              app,
              "/*",
              (request, response, chain) -> {
                STEP.set("outer");
                chain.doFilter(request, response);
                seen.add(values());
              });
          Web.filter(app, "/*", new AmbitFilter());
          Web.route(
              app,
              "/a",
              (request, response) -> {
                seen.add(values() + " " + inFlight());
                STEP.set("inner");
              });
        });
    server.get("/a");
    assertThat(List.of(next(), next()))
        .containsExactly("started acme outer 1", "started acme outer");
  }

  @Test
  void aFrameThatAHandlerLeaksIsLoggedAndDoesNotReachTheNextRequest() {
    settings.threads(1);
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  show(request, response);
                  STEP.bind("leaked");
                }));
    try (Logged logged = new Logged()) {
      assertThat(List.of(server.get("/a").body(), server.get("/a").body()))
          .containsOnly("started acme none");
      assertThat(logged.messages()).isNotEmpty().allMatch(line -> line.contains("[step]"));
    }
  }

  @Test
  void aKeptContextHasItsOwnRequestsFactsAfterTheContainerHasMovedOn() {
    List<Context> kept = new CopyOnWriteArrayList<>();
    settings.contextPath("/shop");
    start(app -> Web.route(app, "/a/*", (request, response) -> kept.add(Context.capture())));
    server.get("/shop/a/first%20one?token=1");
    server.get("/shop/a/second");
    RequestInfo first = kept.get(0).call(RequestInfo.CURRENT::get);
    RequestInfo second = kept.get(1).call(RequestInfo.CURRENT::get);
    assertThat(first).hasToString("GET /shop/a/first%20one");
    assertThat(first.query()).hasValue("token=1");
    assertThat(second.query()).isEmpty();
    assertThat(first.id()).isNotEqualTo(second.id());
  }

  @Test
  void aKeptContextDoesNotHoldTheLiveRequest() throws Exception {
    List<Context> kept = new CopyOnWriteArrayList<>();
    List<WeakReference<Object>> live = new CopyOnWriteArrayList<>();
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  AsyncContext async = request.startAsync();
                  live.add(new WeakReference<>(request));
                  live.add(new WeakReference<>(async));
                  kept.add(Context.capture());
                  async.complete();
                }));
    server.get("/a", "X-Tenant", "kept");
    server.close();
    server = null;
    Garbage.awaitCollected(live);
    assertThat(kept.get(0).call(TENANT::get)).isEqualTo("kept");
  }

  @Test
  void bridgedStateIsLeftAsFoundAndPutBack() {
    ThreadLocal<String> mdc = new ThreadLocal<>();
    Bridge<String, String> bridge =
        new Bridge<>() {
          @Override
          public String capture() {
            return mdc.get();
          }

          @Override
          public String install(String state) {
            String earlier = mdc.get();
            mdc.set(state);
            return earlier;
          }

          @Override
          public void restore(String earlier) {
            mdc.set(earlier);
          }
        };
    settings.threads(1);
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  response.getWriter().print(mdc.get());
                  mdc.set("left behind");
                }));
    server.onEveryThread(Executors.callable(() -> mdc.set("the agent's span"), ""));
    Bridges.register(bridge);
    try {
      assertThat(List.of(server.get("/a").body(), server.get("/a").body()))
          .containsOnly("the agent's span");
    } finally {
      Bridges.unregister(bridge);
    }
  }
}
