package dev.ambit.trial.toolbar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.toolbar.Recorder;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts an application with the toolbar on, and reads its recordings. */
record Visitor(ConfigurableApplicationContext application, HttpClient client) {
  static final String[] ADA = {
    "Authorization", "Basic " + Base64.getEncoder().encodeToString("ada:hunter2".getBytes(UTF_8))
  };

  interface Checks {
    void run(Visitor visitor) throws Exception;
  }

  static void visit(Class<?> application, Checks checks) {
    try (ConfigurableApplicationContext started =
        SpringApplication.run(
            application,
            "--spring.config.name=none",
            "--server.port=0",
            "--server.address=127.0.0.1",
            "--ambit.toolbar.enabled=true",
            "--ambit.toolbar.token=t",
            "--ambit.toolbar.bodies=true",
            "--spring.security.user.name=ada",
            "--spring.security.user.password=hunter2",
            "--spring.security.user.roles=READER")) {
      checks.run(new Visitor(started, HttpClient.newHttpClient()));
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  HttpResponse<String> send(String method, String path, String... headers) throws Exception {
    return send(method, path, HttpRequest.BodyPublishers.noBody(), headers);
  }

  HttpResponse<String> mcp(String message) throws Exception {
    return send(
        "POST",
        "/_ambit/mcp",
        HttpRequest.BodyPublishers.ofString(message),
        "Authorization",
        "Bearer t",
        "Content-Type",
        "application/json");
  }

  HttpResponse<String> send(
      String method, String path, HttpRequest.BodyPublisher body, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    "http://127.0.0.1:"
                        + application.getEnvironment().getProperty("local.server.port")
                        + path))
            .method(method, body);
    return client.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Returns the Markdown, once the request has ended. */
  String reportOf(HttpResponse<?> response) throws Exception {
    String id = response.headers().firstValue("X-Ambit-Request").orElseThrow();
    while (application.getBean(Recorder.class).get(id).end().isEmpty()) {
      Thread.sleep(5);
    }
    String report =
        send("GET", "/_ambit/api/requests/" + id + "/markdown", "Authorization", "Bearer t").body();
    assertThat(report).doesNotContain("hunter", "This panel failed");
    return report;
  }

  /** What holds on both stacks. */
  void checkSecurityAndTheBar() throws Exception {
    assertThat(send("GET", "/_ambit/api/requests").statusCode()).isEqualTo(401);
    assertThat(send("GET", "/_ambit/?token=t").statusCode()).isEqualTo(303);
    assertThat(reportOf(send("GET", "/admin", ADA)))
        .contains("403", "Access Denied", "ada | ROLE_READER");
    assertThat(reportOf(send("GET", "/page"))).contains("401", "Refused in ExceptionTranslation");
    assertThat(reportOf(send("GET", "/page", "Authorization", "Basic YWRhOm5v")))
        .contains("BadCredentialsException");
    assertThat(reportOf(send("POST", "/page", ADA))).contains("CSRF token");
    HttpResponse<String> page = send("GET", "/page", ADA);
    assertThat(page.body())
        .containsPattern(
            "^<!doctype html><head><script [^>]* nonce=\"abc\"></script></head><p>hello$");
    assertThat(reportOf(page))
        .contains("script was added", "ada | ROLE_READER", "#page(", "<p>hello");
    HttpResponse<String> failure = send("GET", "/fails", ADA);
    assertThat(reportOf(failure)).contains("ArithmeticException", ".fails(", "step | pricing");
    assertThat(
            mcp("{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'list_findings'}}"
                    .replace('\'', '"'))
                .body())
        .contains("GET /fails", "ArithmeticException");
    assertThat(mcp(" ".repeat(70_000)).statusCode()).isEqualTo(413);
    try (java.net.Socket socket =
        new java.net.Socket(
            java.net.InetAddress.getLoopbackAddress(),
            application.getEnvironment().getRequiredProperty("local.server.port", Integer.class))) {
      socket
          .getOutputStream()
          .write(
              "GET /_ambit/ HTTP/1.1\r\nHost: shop.test\r\nConnection: close\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("ambit.toolbar.allowed-hosts");
    }
  }
}
