package dev.ambit.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The packaged sample, in a process of its own. */
final class Running implements AutoCloseable {
  final String address;

  private final Path log = Files.createTempFile("sample", ".log");
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process process;

  Running(String... options) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1", "-Xmx256m", "-jar", "target/sample.jar", "--server.port=0"));
    process = Jvm.command(arguments).redirectOutput(log.toFile()).start();
    await().atMost(90, SECONDS).until(() -> !process.isAlive() || log().contains("Started Sample"));
    address =
        "http://127.0.0.1:"
            + Pattern.compile("started on port (\\d+)")
                .matcher(log())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(log()))
                .group(1);
  }

  String log() {
    return org.assertj.core.util.Files.contentOf(log.toFile(), UTF_8);
  }

  String get(String path, String... headers) throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + path));
    return client
        .send(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  void stop() {
    process.destroy();
    process.onExit().join();
  }

  @Override
  public void close() throws IOException {
    stop();
    Files.delete(log);
  }
}
