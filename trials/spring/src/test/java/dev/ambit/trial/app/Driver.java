package dev.ambit.trial.app;

import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.slf4j.MDC;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts the application in one set-up, and tries rows in it as A, B and nobody. */
final class Driver implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final ConfigurableApplicationContext application;
  final String address;

  interface Step {
    void take(String caller) throws Exception;
  }

  Driver(List<Class<?>> setUp, String... properties) {
    application =
        new SpringApplicationBuilder(Application.class)
            .sources(setUp.toArray(Class<?>[]::new))
            .properties(properties)
            .registerShutdownHook(false)
            .run();
    address = "127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
  }

  <T> T bean(Class<T> type) {
    return application.getBean(type);
  }

  <T> T bean(String name, Class<T> type) {
    return application.getBean(name, type);
  }

  HttpRequest request(String path, String caller) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://" + address + path))
            .timeout(Duration.ofSeconds(30));
    if (!caller.equals(Seen.NOBODY)) {
      request
          .header("X-Caller", caller)
          .header("traceparent", "00-" + Seen.traceOf(caller) + "-" + "1".repeat(16) + "-01");
    }
    return request.build();
  }

  /**
   * Runs {@code action} in a request of {@code caller}'s, and returns once that has ended. Nobody
   * has no request.
   */
  void as(String caller, Runnable action) throws Exception {
    if (caller.equals(Seen.NOBODY)) {
      action.run();
      return;
    }
    Starts.action = action;
    HttpResponse<String> response =
        CLIENT.send(request("/start", caller), HttpResponse.BodyHandlers.ofString());
    Round.current.verdict.require(
        response.statusCode() == 200, "the request failed: " + response.body());
    Round.current.await(Round.current.requestsEnded, 1, "the request did not end");
  }

  /** Each caller hands a probe over. The probes read once all have had their responses. */
  void handOff(String row, Consumer<Runnable> handOver) throws Exception {
    shared(row, handOver, () -> {});
  }

  /** The same, and then a third request sets the probes off. */
  void shared(String row, Consumer<Runnable> handOver, Runnable setOff) throws Exception {
    Round round = Round.begin();
    for (String caller : Round.CALLERS) {
      Runnable probe = bean(Probes.class).of(caller);
      as(caller, () -> handOver.accept(probe));
    }
    round.answered.countDown();
    as("c", setOff);
    finish(row, round, 3);
  }

  /** Each caller asks for a result that comes later, all at once. */
  void result(String row, String path) throws Exception {
    Round round = Round.begin();
    round.answered.countDown();
    Round.CALLERS.stream()
        .map(
            caller ->
                CLIENT
                    .sendAsync(
                        request("/result/" + path, caller), HttpResponse.BodyHandlers.discarding())
                    .handle((response, brokenOff) -> caller))
        .toList()
        .forEach(CompletableFuture::join);
    finish(row, round, 3);
  }

  /** Sends three units of work, one after another. */
  void units(String row, Step send) throws Exception {
    Round round = Round.begin();
    for (String caller : Round.CALLERS) {
      send.take(caller);
      round.await(round.probed, 1, "it never ran");
    }
    finish(row, round, 0);
  }

  /**
   * Two users send three messages each over a socket. Afterwards no request thread may have their
   * state.
   */
  void socket(String row, String path, String greeting, UnaryOperator<String> frame)
      throws Exception {
    Round round = Round.begin();
    for (String user : List.of("a", "b")) {
      Semaphore replies = new Semaphore(0);
      WebSocket socket =
          CLIENT
              .newWebSocketBuilder()
              .header("X-Caller", user)
              .buildAsync(
                  URI.create("ws://" + address + path),
                  new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(
                        WebSocket from, CharSequence text, boolean last) {
                      replies.release();
                      from.request(1);
                      return null;
                    }
                  })
              .join();
      if (!greeting.isEmpty()) {
        socket.sendText(greeting, true).join();
        round.await(replies, 1, "it was not connected");
      }
      for (String message : Round.CALLERS) {
        socket.sendText(frame.apply(message), true).join();
        round.await(round.probed, 1, "it never ran");
      }
      socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
    }
    Starts.action =
        () ->
            round.verdict.expect(
                Seen.NOBODY,
                "MDC, in a later request",
                Objects.requireNonNullElse(MDC.get("caller"), Seen.NOBODY));
    for (int i = 0; i < 20; i++) {
      CLIENT.send(request("/start", Seen.NOBODY), HttpResponse.BodyHandlers.discarding());
    }
    finish(row, round, 0);
  }

  InputStream open(String path) throws Exception {
    return CLIENT.send(request(path, "a"), HttpResponse.BodyHandlers.ofInputStream()).body();
  }

  /**
   * Every request bean must then be closed, once. Spring alone leaves some open, so the control is
   * not kept waiting.
   */
  void finish(String row, Round round, int probes) throws InterruptedException {
    round.await(round.probed, probes, "a probe never ran");
    try {
      await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(5))
          .atMost(Duration.ofMillis(application.containsBean("ambitLifespan") ? 4000 : 200))
          .until(() -> Basket.OPEN.get() == 0);
    } catch (org.awaitility.core.ConditionTimeoutException left) {
      round.verdict.require(false, Basket.OPEN.getAndSet(0) + " beans were left open");
    }
    round.verdict.print(row);
  }

  @Override
  public void close() {
    application.close();
  }
}
