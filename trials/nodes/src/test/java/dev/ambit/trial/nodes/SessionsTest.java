package dev.ambit.trial.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Two nodes share a store that sends no events, and a visitor goes to either. */
@Tag("slow")
class SessionsTest {
  static final Duration SEVERAL_CHECKS = Duration.ofMillis(1200);
  final List<ConfigurableApplicationContext> nodes = new ArrayList<>();

  void start(String... settings) {
    for (int i = 0; i < 2; i++) {
      nodes.add(
          SpringApplication.run(
              Node.class,
              Stream.concat(
                      Stream.of(
                          "--server.port=0",
                          "--server.address=127.0.0.1",
                          "--ambit.sessions.check-every=200ms"),
                      Stream.of(settings))
                  .toArray(String[]::new)));
    }
  }

  @AfterEach
  void stop() {
    nodes.forEach(ConfigurableApplicationContext::close);
  }

  static HttpClient visitor() {
    return HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
  }

  String get(HttpClient visitor, int node, String path) throws Exception {
    HttpResponse<String> response =
        visitor.send(
            HttpRequest.newBuilder(
                    URI.create(
                        "http://127.0.0.1:"
                            + nodes.get(node).getEnvironment().getProperty("local.server.port")
                            + path))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  List<List<Integer>> closings() {
    return nodes.stream().map(node -> node.getBean(Node.class).closings()).toList();
  }

  void settlesAt(Integer... each) {
    await()
        .atMost(Duration.ofSeconds(40))
        .during(SEVERAL_CHECKS)
        .until(this::closings, List.of(List.of(each), List.of(each))::equals);
  }

  /** Leaves the third visitor's session alive. */
  HttpClient logOutExpireAndLogIn() throws Exception {
    List<HttpClient> visitors = List.of(visitor(), visitor(), visitor());
    for (HttpClient visitor : visitors) {
      get(visitor, 0, "/cart");
      get(visitor, 1, "/cart");
    }
    get(visitors.get(0), 0, "/logout");
    get(visitors.get(1), 1, "/expire");
    get(visitors.get(2), 0, "/login");
    get(visitors.get(2), 0, "/login");
    settlesAt(1, 1, 0);
    assertThat(get(visitors.get(2), 1, "/cart")).isEqualTo("3");
    return visitors.get(2);
  }

  @Test
  void onJdbc() throws Exception {
    start(
        "--spring.datasource.url=jdbc:h2:mem:sessions",
        "--spring.autoconfigure.exclude=org.springframework.boot.session.data.redis.autoconfigure.SessionDataRedisAutoConfiguration");
    HttpClient visitor = logOutExpireAndLogIn();
    get(visitor, 1, "/logout");
    settlesAt(1, 1, 1);
    HttpClient patient = visitor();
    assertThat(get(patient, 0, "/slow")).isEqualTo(get(patient, 0, "/cart"));
    assertThat(get(visitor, 0, "/anew")).isEqualTo("true");
    assertThat(
            nodes
                .get(1)
                .getBean(RunningLifespan.class)
                .state()
                .call(() -> Scopes.CURRENT.get().live()))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"on-save", "immediate"})
  void aForwardingRecordIsNotAnnouncedAsASession(String flushMode, @TempDir Path data)
      throws Exception {
    try (RedisServer redis = new RedisServer(data)) {
      start(
          "--spring.data.redis.host=127.0.0.1",
          "--spring.data.redis.port=" + redis.port,
          "--spring.session.data.redis.repository-type=indexed",
          "--spring.session.data.redis.flush-mode=" + flushMode,
          "--spring.autoconfigure.exclude=org.springframework.boot.session.jdbc.autoconfigure.JdbcSessionAutoConfiguration");
      HttpClient visitor = visitor();
      get(visitor, 0, "/cart");
      get(visitor, 0, "/login");
      get(visitor(), 0, "/cart");
      await()
          .during(SEVERAL_CHECKS)
          .until(() -> nodes.get(1).getBean(Node.class).announced.get() == 2);
      stop();
    }
  }

  @Test
  void onRedisThroughAnOutage(@TempDir Path data) throws Exception {
    try (RedisServer redis = new RedisServer(data)) {
      start(
          "--spring.data.redis.host=127.0.0.1",
          "--spring.data.redis.port=" + redis.port,
          "--spring.data.redis.timeout=500ms",
          "--spring.autoconfigure.exclude=org.springframework.boot.session.jdbc.autoconfigure.JdbcSessionAutoConfiguration");
      HttpClient visitor = logOutExpireAndLogIn();
      redis.close();
      await()
          .during(SEVERAL_CHECKS.multipliedBy(2))
          .until(this::closings, List.of(List.of(1, 1, 0), List.of(1, 1, 0))::equals);
      redis.start();
      await()
          .atMost(Duration.ofSeconds(40))
          .ignoreExceptions()
          .untilAsserted(() -> assertThat(get(visitor, 0, "/cart")).isEqualTo("3"));
      get(visitor, 0, "/logout");
      settlesAt(1, 1, 1);
      stop();
    }
  }
}
