package dev.ambit.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Token;
import dev.ambit.servlet.internal.async.CarryingRequest;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.testing.Threads;
import dev.ambit.testing.Web;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsyncTest extends OnEachContainer {
  /** Records each event with the values it sees, and whether the request is still in flight. */
  class Recording implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      seen.add("complete " + values() + " " + inFlight());
    }

    @Override
    public void onTimeout(AsyncEvent event) {
      seen.add("timeout " + values());
      STEP.set("timed out");
    }

    @Override
    public void onError(AsyncEvent event) {
      seen.add("error " + values());
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
      seen.add("again " + values());
      event.getAsyncContext().addListener(this);
    }
  }

  @Test
  void aTaskItsDispatchAndTheListenersAreOneContext() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                AsyncContext async = request.startAsync();
                async.addListener(new Recording());
                STEP.set("a");
                CountDownLatch written = new CountDownLatch(1);
                async.start(
                    () -> {
                      STEP.set(STEP.get() + "-task");
                      async.dispatch("/b");
                      written.countDown();
                    });
                Threads.pass(written);
              });
          Web.route(
              app,
              "/b",
              (request, response) -> {
                show(request, response);
                STEP.set(STEP.get() + "-b");
              });
        });
    assertThat(server.get("/a").body()).isEqualTo("started acme a-task");
    assertThat(next()).isEqualTo("complete started acme a-task-b 1");
  }

  @Test
  void valuesBoundAroundStartAsyncReachTheNextDispatch() {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) ->
                  STEP.runWith(
                      "inner", () -> request.startAsync(request, response).dispatch("/b")));
          Web.route(app, "/b", OnEachContainer::show);
        });
    assertThat(server.get("/a").body()).isEqualTo("started acme inner");
  }

  @Test
  void goingBackToAFiltersValueAfterStartAsyncReachesTheNextDispatch() {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                Token<String> raised = TENANT.set("admin");
                request.startAsync().dispatch("/b");
                TENANT.reset(raised);
              });
          Web.route(app, "/b", OnEachContainer::show);
        });
    assertThat(server.get("/a").body()).isEqualTo("started acme none");
  }

  @Test
  void aRemovalReachesTheNextDispatch() {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                STEP.set("a");
                request.startAsync().dispatch("/b");
                TENANT.remove();
              });
          Web.route(app, "/b", OnEachContainer::show);
        });
    assertThat(server.get("/a").body()).isEqualTo("started nobody a");
  }

  @Test
  void aSecondAsyncCycleEndsOnceAfterItsListeners() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                request.startAsync().addListener(new Recording());
                request.getAsyncContext().dispatch("/b");
              });
          Web.route(
              app,
              "/b",
              (request, response) -> {
                STEP.set("b");
                AsyncContext async = request.startAsync();
                async.start(async::complete);
              });
        });
    server.get("/a");
    assertThat(List.of(next(), next()))
        .containsExactly("again started acme b", "complete started acme b 1");
  }

  @Test
  void aTimeoutItsErrorPageAndTheCompletionAreOneContext() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/a",
              (request, response) -> {
                AsyncContext async = request.startAsync();
                async.addListener(new Recording(), request, response);
                async.setTimeout(50);
              });
          Web.route(app, "/error", OnEachContainer::show);
        });
    assertThat(server.get("/a").body()).isEqualTo("started acme timed out");
    assertThat(List.of(next(), next()))
        .containsExactly("timeout started acme none", "complete started acme timed out 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/first", "/second"})
  void aFailureInEitherDispatchReachesTheErrorPageWithTheValues(String path) {
    start(
        app -> {
          Web.route(
              app,
              "/first",
              (request, response) -> {
                if (request.getDispatcherType() == DispatcherType.REQUEST) {
                  request.startAsync();
                }
                STEP.set("failing");
                throw new ArithmeticException();
              });
          Web.route(app, "/second", (request, response) -> request.startAsync().dispatch("/first"));
          Web.route(app, "/error", OnEachContainer::show);
        });
    assertThat(server.get(path).body()).isEqualTo("started acme failing");
  }

  @Test
  void aTaskStartedByAnotherRequestRunsInItsOwnRequestsContext() throws Exception {
    BlockingQueue<AsyncContext> waiting = new LinkedBlockingQueue<>();
    start(
        app -> {
          Web.route(
              app,
              "/wait",
              (request, response) -> {
                AsyncContext async = request.startAsync();
                async.addListener(new Recording());
                waiting.add(async);
              });
          Web.route(
              app,
              "/wake",
              (request, response) -> {
                STEP.set("the waker's");
                AsyncContext other = waiting.take();
                other.start(
                    () -> {
                      seen.add(values());
                      other.complete();
                    });
              });
        });
    CompletableFuture<?> waiter =
        CompletableFuture.supplyAsync(() -> server.get("/wait", "X-Tenant", "waiter"));
    server.get("/wake", "X-Tenant", "waker");
    waiter.get();
    assertThat(next()).isEqualTo("started waiter none");
    assertThat(next()).startsWith("complete started waiter none");
  }

  @Test
  void anEventsAsyncContextIsTheOneTheApplicationKept() throws Exception {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  AsyncContext async = request.startAsync();
                  seen.add("same " + (async == request.getAsyncContext()));
                  async.addListener(
                      new Recording() {
                        @Override
                        public void onComplete(AsyncEvent event) {
                          seen.add("equal " + async.equals(event.getAsyncContext()));
                        }
                      });
                  async.complete();
                }));
    server.get("/a");
    assertThat(List.of(next(), next())).containsExactly("same true", "equal true");
  }

  @Test
  void readAndWriteListenersShareTheRequestsContext() {
    ContextVar<Integer> bytes = ContextVar.named("bytes");
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  AsyncContext async = request.startAsync();
                  bytes.set(0);
                  ServletInputStream in = async.getRequest().getInputStream();
                  in.setReadListener(
                      new ReadListener() {
                        @Override
                        public void onDataAvailable() throws IOException {
                          while (in.isReady() && !in.isFinished()) {
                            bytes.set(bytes.get() + Math.max(0, in.read(new byte[4096])));
                          }
                        }

                        @Override
                        public void onAllDataRead() throws IOException {
                          ServletOutputStream out = async.getResponse().getOutputStream();
                          out.setWriteListener(
                              new WriteListener() {
                                boolean written;

                                @Override
                                public void onWritePossible() throws IOException {
                                  if (!written) {
                                    written = true;
                                    out.print(values() + " " + bytes.get());
                                  }
                                  if (out.isReady()) {
                                    async.complete();
                                  }
                                }

                                @Override
                                public void onError(Throwable failure) {}
                              });
                        }

                        @Override
                        public void onError(Throwable failure) {}
                      });
                }));
    assertThat(
            server
                .send(
                    server
                        .request("/a")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(new byte[3_000_000])))
                .body())
        .isEqualTo("started acme none 3000000");
  }

  @Test
  void aClientThatHangsUpInMidStreamEndsTheRequest() throws Exception {
    start(
        app -> {
          Web.route(
              app,
              "/blocking",
              (request, response) -> {
                while (true) {
                  response.getOutputStream().write(new byte[65_536]);
                }
              });
          Web.route(
              app,
              "/async",
              (request, response) -> {
                AsyncContext async = request.startAsync();
                ServletOutputStream out = response.getOutputStream();
                out.setWriteListener(
                    new WriteListener() {
                      @Override
                      public void onWritePossible() throws IOException {
                        while (out.isReady()) {
                          out.write(new byte[65_536]);
                        }
                      }

                      @Override
                      public void onError(Throwable failure) {
                        seen.add(values());
                        async.complete();
                      }
                    });
              });
        });
    server.getAndHangUp("/blocking");
    server.getAndHangUp("/async");
    assertThat(next()).isEqualTo("started acme none");
  }

  @Test
  void asyncWorkBehindAnotherApplicationsWrapperRunsInItsOwnContext() throws Exception {
    start(
        app ->
            Web.route(
                app,
                "/a",
                (request, response) -> {
                  // What the filter of a second application does when this one forwards into it.
                  RequestContext other =
                      new RequestContext(
                          new RequestContext.Identity<>(
                              RequestInfo.CURRENT, RequestInfo.CURRENT.get()),
                          Context.empty().with(STATE, "the other's"));
                  AsyncContext async = new CarryingRequest(request, other).startAsync();
                  Context.empty()
                      .run(
                          () ->
                              async.start(
                                  () -> {
                                    seen.add(STATE.get());
                                    async.complete();
                                  }));
                }));
    server.get("/a");
    assertThat(next()).isEqualTo("the other's");
  }
}
