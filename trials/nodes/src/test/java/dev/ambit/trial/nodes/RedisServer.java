package dev.ambit.trial.nodes;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;

/** The machine's own redis-server, on loopback. It keeps its data when it is stopped. */
final class RedisServer implements AutoCloseable {
  final int port;
  private final Path folder;
  private Process process;

  RedisServer(Path folder) throws IOException {
    if (Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .noneMatch(each -> new File(each, "redis-server").canExecute())) {
      if ("required".equals(System.getProperty("ambit.redis"))) {
        throw new AssertionError("These tests need redis-server on the PATH.");
      }
      Assumptions.abort("These tests need redis-server on the PATH. They are skipped.");
    }
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    start();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(
                "redis-server",
                "--bind",
                "127.0.0.1",
                "--port",
                String.valueOf(port),
                "--dir",
                folder.toString(),
                "--appendonly",
                "yes")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    await()
        .ignoreExceptions()
        .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
