package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.testing.Server;
import dev.ambit.testing.Web;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContainerInitializer;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class LifecycleTest extends OnEachContainer {
  Lifespan.Builder recording(ContextVar<String> variable, String name) {
    return Lifespan.builder()
        .open(
            variable,
            () -> name + " over " + STATE.orElse("nothing"),
            value -> seen.add("closed " + name));
  }

  @Test
  void shutdownAnswers503AndWaitsForAnAsyncRequest() throws Exception {
    BlockingQueue<AsyncContext> waiting = new LinkedBlockingQueue<>();
    server =
        container.start(
            settings,
            (classes, app) -> {
              AmbitListener.install(app, recording(STATE, "app").build());
              Web.route(app, "/wait", (request, response) -> waiting.add(request.startAsync()));
              Web.route(app, "/a", OnEachContainer::show);
            });
    Executor fresh = task -> new Thread(task).start();
    var slow = CompletableFuture.supplyAsync(() -> server.get("/wait"), fresh);
    AsyncContext async = waiting.take();
    var closing =
        CompletableFuture.runAsync(AmbitListener.running(server.servletContext())::close, fresh);
    await().until(() -> server.get("/a").statusCode() == 503);
    assertThat(seen).isEmpty();
    async.complete();
    closing.get();
    assertThat(slow.get().statusCode()).isEqualTo(200);
    assertThat(seen).containsExactly("closed app");
  }

  @Test
  void aFailedStartupFailsTheApplicationAndClosesWhatWasOpen() {
    Lifespan failing =
        recording(STATE, "app")
            .onStart(
                () -> {
                  throw new IOException("no database");
                })
            .build();
    assertThatIllegalStateException()
        .isThrownBy(() -> container.start((classes, app) -> AmbitListener.install(app, failing)));
    assertThat(seen).containsExactly("closed app");
  }

  @Test
  void twoServersAroundOneLifespanShareNothing() {
    AtomicInteger starts = new AtomicInteger();
    Lifespan lifespan =
        Lifespan.builder().open(STATE, () -> "start-" + starts.incrementAndGet()).build();
    ServletContainerInitializer application =
        (classes, app) -> {
          AmbitListener.install(app, lifespan);
          Web.route(app, "/a", OnEachContainer::show);
        };
    server = container.start(settings, application);
    try (Server second = container.start(application)) {
      assertThat(second.get("/a").body()).startsWith("start-2");
    }
    assertThat(server.get("/a").body()).startsWith("start-1");
  }

  @Test
  void aMountedSubApplicationAddsStateUnderItsPathAndStopsFirst() {
    try (Server own =
        container.start(
            (classes, app) -> {
              AmbitListener.install(app, recording(STATE, "app").build());
              Web.filter(
                  app,
                  "/admin/*",
                  new AmbitFilter(recording(STEP, "admin").build()),
                  DispatcherType.values());
              Web.route(app, "/a", OnEachContainer::show);
              Web.route(app, "/admin/a", OnEachContainer::show);
              Web.route(
                  app,
                  "/admin/rebinds",
                  (request, response) -> {
                    STEP.set("rebound");
                    request.startAsync().dispatch("/admin/a");
                  });
              Web.route(
                  app,
                  "/forwards",
                  (request, response) ->
                      request.getRequestDispatcher("/admin/a").forward(request, response));
            })) {
      assertThat(own.get("/admin/a").body())
          .isEqualTo("app over nothing nobody admin over app over nothing");
      assertThat(own.get("/forwards").body()).isEqualTo(own.get("/admin/a").body());
      assertThat(own.get("/admin/rebinds").body()).endsWith("rebound");
      assertThat(own.get("/a").body()).isEqualTo("app over nothing nobody none");
    }
    assertThat(seen).containsExactly("closed admin", "closed app");
  }

  @Test
  void withNoLifespanAReadSaysThatNoneWasStarted() {
    server =
        container.start(
            settings,
            (classes, app) -> {
              Web.filter(app, "/*", new AmbitFilter(), DispatcherType.values());
              Web.route(
                  app,
                  "/a",
                  (request, response) ->
                      response.getWriter().print(catchThrowable(STATE::get).getMessage()));
              Web.route(
                  app,
                  "/throws",
                  (request, response) -> {
                    STEP.set("thrown");
                    throw new ArithmeticException();
                  });
              Web.route(app, "/error", OnEachContainer::show);
            });
    assertThat(server.get("/a").body())
        .startsWith("'state' is not bound")
        .contains("No lifespan was started for this web application");
    assertThat(server.get("/throws").body()).isEqualTo("no state nobody thrown");
  }

  public static final class Declared extends AmbitListener {
    public Declared() {
      super(LIFESPAN);
    }
  }

  @Test
  void aDeclaredSubclassIsAllTheSetUpAWarNeeds() {
    server =
        container.start(
            settings.declare(Declared.class),
            (classes, app) -> Web.route(app, "/a", OnEachContainer::show));
    assertThat(server.get("/a").body()).isEqualTo("started nobody none");
  }

  @Test
  void installingTwiceIsRefusedWithTheRemedy() {
    start(app -> seen.add(catchThrowable(() -> AmbitListener.install(app, LIFESPAN)).getMessage()));
    assertThat(seen).singleElement().asString().contains("already installed", "include");
  }
}
