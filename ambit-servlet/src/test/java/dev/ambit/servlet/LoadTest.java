package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import dev.ambit.testing.Workers;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class LoadTest extends OnEachContainer {
  static final int CLIENTS = 64;
  static final int REQUESTS = 20_000;
  static final List<String> PATHS =
      List.of(
          "/plain", "/pool", "/stage", "/task", "/dispatch", "/throws", "/sends", "/fails-later");

  final ExecutorService workers = Executors.newFixedThreadPool(4);
  final ExecutorService pool = ContextExecutors.wrap(workers);

  @Test
  void concurrentTenantsNeverSeeAWrongOrMissingValue() {
    settings.threads(16);
    start(this::routes);
    AtomicInteger sent = new AtomicInteger();
    List<String> wrong = new CopyOnWriteArrayList<>();
    List<Integer> answered =
        Threads.race(
            CLIENTS,
            client -> {
              int count = 0;
              for (int n = sent.getAndIncrement();
                  n < REQUESTS;
                  n = sent.getAndIncrement(), count++) {
                String path = PATHS.get(n % PATHS.size());
                String tenant = "client" + client + "-" + n;
                String body = server.get(path, "X-Tenant", tenant).body();
                if (!body.equals("started " + tenant + " " + tenant)) {
                  wrong.add(path + " for " + tenant + ": " + body);
                }
              }
              return count;
            });
    assertThat(wrong).isEmpty();
    assertThat(answered.stream().mapToInt(count -> count).sum()).isEqualTo(REQUESTS);
    assertThat(Workers.onEach(workers, 4, Context::capture)).containsOnly(Context.empty());
    workers.shutdown();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void routes(ServletContext app) {
    // Appends, so that a value left by another request would show.
    Web.filter(
        app,
        "/*",
        (request, response, chain) -> {
          STEP.set(STEP.orElse("") + TENANT.get());
          chain.doFilter(request, response);
        });
    Web.route(app, "/plain", OnEachContainer::show);
    Web.route(app, "/error", OnEachContainer::show);
    Web.route(
        app,
        "/pool",
        (request, response) ->
            response.getWriter().print(pool.submit(OnEachContainer::values).get()));
    Web.route(
        app,
        "/stage",
        (request, response) -> {
          AsyncContext async = request.startAsync();
          PrintWriter out = response.getWriter();
          ContextFutures.wrap(CompletableFuture.runAsync(() -> {}, workers))
              .thenRun(() -> out.print(values()))
              .thenRun(async::complete);
        });
    Web.route(
        app,
        "/task",
        (request, response) -> {
          AsyncContext async = request.startAsync();
          PrintWriter out = response.getWriter();
          async.start(
              () -> {
                out.print(values());
                async.complete();
              });
        });
    Web.route(app, "/dispatch", (request, response) -> dispatchFromPool(request, "/plain"));
    Web.route(app, "/fails-later", (request, response) -> dispatchFromPool(request, "/sends"));
    Web.route(app, "/sends", (request, response) -> response.sendError(409));
    Web.route(
        app,
        "/throws",
        (request, response) -> {
          throw new ArithmeticException();
        });
  }

  private void dispatchFromPool(HttpServletRequest request, String path) {
    AsyncContext async = request.startAsync();
    workers.execute(() -> async.dispatch(path));
  }
}
