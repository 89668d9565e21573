package com.acme.billing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/walkthrough.md with the packaged application. */
class WalkthroughTest {
  static final Path PAGE = Path.of("../../docs/walkthrough.md");
  static final String AGENT =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
          .filter(entry -> entry.matches(".*ambit-agent-[\\d.]+\\.jar"))
          .findFirst()
          .orElseThrow();
  @TempDir Path work;
  Process process;
  String address;

  void start(String... options) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "-javaagent:" + AGENT + "=audit",
            "-XX:TieredStopAtLevel=1",
            "-jar",
            "target/billing.jar",
            "--server.port=0"));
    process = Jvm.command(arguments).redirectOutput(work.resolve("log").toFile()).start();
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> !process.isAlive() || log().contains("Started Billing"));
    Matcher port = Pattern.compile("started on port (\\d+)").matcher(log());
    assertThat(port.find()).as(log()).isTrue();
    address = "http://127.0.0.1:" + port.group(1);
  }

  @AfterEach
  void stop() {
    if (process != null) {
      process.toHandle().destroy();
      process.onExit().join();
    }
  }

  String log() throws IOException {
    return Files.readString(work.resolve("log"));
  }

  String get(String path, String... headers) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(address + path)).headers(headers).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  static String plain(String text) {
    return text.replaceAll("\\s+", " ").strip();
  }

  @Test
  void theAuditFindsTheBugAsThePageShows() throws Exception {
    start();
    assertThat(get("/invoice", "X-Tenant", "acme")).isEqualTo("Invoice for null");
    stop();
    Matcher finding = Pattern.compile("\\[ambit-audit] lost .*(\\R  .*){4}").matcher(log());
    assertThat(finding.find()).as(log()).isTrue();
    assertThat(plain(Files.readString(PAGE))).contains(plain(finding.group()));
  }

  @Test
  void thePropertyMendsItAndTheToolbarShowsThat() throws Exception {
    start(
        "-Dambit.thread-locals=com.acme.billing.Tenants#CURRENT",
        "-Dambit.toolbar.enabled=true",
        "-Dambit.toolbar.token=t");
    assertThat(get("/invoice", "X-Tenant", "acme")).isEqualTo("Invoice for acme");
    String id =
        get("/_ambit/api/requests", "Authorization", "Bearer t")
            .replaceFirst("(?s).*\"id\":\"([\\w-]+)\".*", "$1");
    assertThat(get("/_ambit/api/requests/" + id + "/markdown", "Authorization", "Bearer t"))
        .contains("Tenants#CURRENT | acme", "Invoices.draft");
    stop();
    assertThat(log()).contains("Summary: 0 findings");
  }

  @Test
  void thePagesCodeIsThisModules() throws IOException {
    assertThat(
            Pattern.compile("(?s)```java (\\S+)\\R(.*?)```")
                .matcher(Files.readString(PAGE))
                .results())
        .hasSize(4)
        .allSatisfy(
            block ->
                assertThat(
                        plain(
                            Files.readString(
                                Path.of(
                                    "src",
                                    block.group(1).contains("Test") ? "test" : "main",
                                    "java/com/acme/billing",
                                    block.group(1)))))
                    .contains(plain(block.group(2))));
  }
}
