package dev.ambit.trial.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Loopback;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The machine's own RabbitMQ, on loopback. */
final class RabbitServer implements AutoCloseable {
  final int port = Loopback.freePort();
  private final Process names;
  private final Process process;

  RabbitServer(Path folder) throws IOException {
    // Debian's script on the PATH would run it as another user.
    File script =
        Stream.concat(
                Stream.of("/usr/lib/rabbitmq/bin"),
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)))
            .map(each -> new File(each, "rabbitmq-server"))
            .filter(File::canExecute)
            .findFirst()
            .orElse(null);
    if (script == null) {
      assertThat(System.getProperty("ambit.rabbitmq"))
          .as("These tests need rabbitmq-server.")
          .isNotEqualTo("required");
      Assumptions.abort("These tests need rabbitmq-server. They are skipped.");
    }
    String namesPort = String.valueOf(Loopback.freePort());
    // Erlang would start this itself, on every interface, and leave it running.
    names = new ProcessBuilder("epmd", "-address", Loopback.ADDRESS, "-port", namesPort).start();
    ProcessBuilder server =
        new ProcessBuilder(script.getPath())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output.txt").toFile());
    server
        .environment()
        .putAll(
            Map.of(
                "HOME",
                folder.toString(),
                "ERL_EPMD_PORT",
                namesPort,
                "RABBITMQ_NODENAME",
                "trial@localhost",
                "RABBITMQ_NODE_IP_ADDRESS",
                Loopback.ADDRESS,
                "RABBITMQ_NODE_PORT",
                String.valueOf(port),
                "RABBITMQ_DIST_PORT",
                String.valueOf(Loopback.freePort()),
                "RABBITMQ_MNESIA_BASE",
                folder.resolve("data").toString(),
                "RABBITMQ_LOG_BASE",
                folder.toString(),
                "RABBITMQ_ENABLED_PLUGINS_FILE",
                folder.resolve("plugins").toString(),
                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS",
                "+S 1 +sbwt none -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}"));
    process = server.start();
  }

  void awaitStart() {
    org.awaitility.Awaitility.await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .untilAsserted(() -> new java.net.Socket(InetAddress.getLoopbackAddress(), port).close());
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle(), names.toHandle()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
