package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.scope.LiveScope;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class ScopesTest extends WithComponents {
  final ExecutorService workers = Executors.newCachedThreadPool();

  @AfterEach
  void stopWorkers() {
    workers.shutdown();
  }

  static String cookie(HttpResponse<?> response) {
    return response.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", "");
  }

  void startWithCart(Consumer<ServletContext> routes) {
    start(
        app -> {
          Web.route(
              app, "/cart", (request, response) -> response.getWriter().print(use("session")));
          routes.accept(app);
        });
  }

  @Test
  void aStatelessRequestSharesItsComponentsAcrossAsyncAndErrorDispatches() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                use("request");
                request.startAsync().dispatch("/fails");
              });
          Web.route(
              app,
              "/fails",
              (request, response) -> {
                throw new ArithmeticException("use " + use("request"));
              });
          Web.route(
              app, "/error", (request, response) -> response.getWriter().print(use("request")));
        });
    HttpResponse<String> response = server.get("/a");
    assertThat(response.body()).isEqualTo("3");
    assertThat(response.headers().firstValue("Set-Cookie")).isEmpty();
    assertThat(next()).isEqualTo("closed request after 3: started acme none");
    assertThat(server.get("/fails").body()).isEqualTo("2");
    assertThat(next()).isEqualTo("closed request after 2: started acme none");
  }

  @Test
  void heldWorkUsesItsComponentsAfterTheResponseAndStaysInFlight() throws Exception {
    CountDownLatch answered = new CountDownLatch(1);
    startWithCart(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) ->
                    Scopes.CURRENT
                        .get()
                        .holding(workers)
                        .submit(
                            () -> {
                              Threads.pass(answered);
                              seen.add("task " + use("request") + " " + use("session"));
                            })));
    server.get("/a", "Cookie", cookie(server.get("/cart")));
    await().until(() -> scopes().live().stream().anyMatch(LiveScope::ended) && inFlight() == 1);
    answered.countDown();
    assertThat(List.of(next(), next()))
        .containsExactly("task 1 2", "closed request after 1: started acme none");
  }

  @Test
  void workThatMerelyCarriesTheContextIsToldThatItsRequestHasEnded() {
    List<Context> kept = new CopyOnWriteArrayList<>();
    start(app -> Web.route(app, "/a", (request, response) -> kept.add(Context.capture())));
    server.get("/a");
    await().until(() -> inFlight() == 0);
    assertThatThrownBy(() -> kept.get(0).run(() -> use("request")))
        .hasMessageContaining("already closed");
    assertThatThrownBy(() -> kept.get(0).run(() -> use("session")))
        .hasMessageContaining("the request has ended");
  }

  @Test
  void holdingCreatesNoSession() {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) ->
                    Scopes.CURRENT.get().holding(workers).submit(() -> {}).get()));
    assertThat(server.get("/a").headers().firstValue("Set-Cookie")).isEmpty();
  }

  @Test
  void aSessionKeepsItsComponentsThroughAChangeOfIdAndNoOtherSeesThem() {
    startWithCart(
        app -> Web.route(app, "/login", (request, response) -> request.changeSessionId()));
    String before = cookie(server.get("/cart"));
    String after = cookie(server.get("/login", "Cookie", before));
    assertThat(after).isNotEqualTo(before);
    assertThat(server.get("/cart", "Cookie", after).body()).isEqualTo("2");
    assertThat(server.get("/cart").body()).isEqualTo("1");
    assertThat(seen).isEmpty();
  }

  @Test
  void requestsThatRaceToBeginASessionsScopeShareOne() {
    startWithCart(app -> Web.route(app, "/login", (request, response) -> request.getSession()));
    for (int round = 0; round < 10; round++) {
      String cookie = cookie(server.get("/login"));
      assertThat(Threads.race(4, number -> server.get("/cart", "Cookie", cookie).body()))
          .containsExactlyInAnyOrder("1", "2", "3", "4");
    }
  }

  @Test
  void invalidationEndsTheScopeAndTheSameRequestCanBeginAnother() throws Exception {
    startWithCart(
        app ->
            Web.route(
                app,
                "/logout",
                (request, response) -> {
                  use("session");
                  request.getSession().invalidate();
                  response.getWriter().print(use("session") + " " + seen);
                }));
    assertThat(server.get("/logout", "Cookie", cookie(server.get("/cart"))).body())
        .isEqualTo("1 []");
    assertThat(next()).startsWith("closed session after 2: started");
  }

  @Test
  void expiryEndsTheScopeWithTheLifespansStateInView() throws Exception {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  use("session");
                  request.getSession().setMaxInactiveInterval(1);
                }));
    server.get("/a");
    assertThat(next()).isEqualTo("closed session after 1: started nobody none");
    await().until(() -> scopes().liveCount() == 0);
  }

  /** Containers persist this, so what one release stores every later one must read. */
  @Test
  void aSessionStoresOneStringAndAStoredOneIsHonoured() {
    startWithCart(
        app -> {
          Web.route(
              app,
              "/stored",
              (request, response) -> {
                HttpSession session = request.getSession();
                Collections.list(session.getAttributeNames())
                    .forEach(
                        name ->
                            seen.add(name + " " + session.getAttribute(name).getClass().getName()));
              });
          Web.route(
              app,
              "/restore",
              (request, response) ->
                  request.getSession().setAttribute("dev.ambit.session", "3f2b8c1e-from-disk"));
        });
    server.get("/stored", "Cookie", cookie(server.get("/cart")));
    assertThat(seen).containsExactly("dev.ambit.session java.lang.String");
    assertThat(server.get("/cart", "Cookie", cookie(server.get("/restore"))).body()).isEqualTo("1");
    assertThat(scopes().live()).extracting(LiveScope::id).contains("3f2b8c1e-from-disk");
  }

  @Test
  void aFirstUseAfterTheResponseIsCommittedNamesTheRemedy() {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  response.flushBuffer();
                  response.getWriter().print(catchThrowable(() -> use("session")).getMessage());
                }));
    assertThat(server.get("/a").body()).contains("before the response is committed");
  }

  @Test
  void shutdownClosesTheSessionsThatRemain() {
    startWithCart(app -> {});
    server.get("/cart");
    AmbitListener.running(server.servletContext()).close();
    assertThat(seen).containsExactly("closed session after 1: started nobody none");
  }

  @Test
  void onceTheScopesAreShutDownRequestsAreRefusedAndNoneStaysInFlight() {
    startWithCart(app -> {});
    scopes().close();
    assertThat(server.get("/cart").statusCode()).isEqualTo(503);
    assertThat(inFlight()).isZero();
  }
}
