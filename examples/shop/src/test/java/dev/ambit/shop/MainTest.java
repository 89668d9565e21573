package dev.ambit.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.BufferedReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MainTest {
  static List<String> main(String port) {
    return List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), port);
  }

  @Test
  void itPrintsItsAddressAndStopsCleanlyOnSigterm() throws Exception {
    Process process = Jvm.command(main("0")).start();
    try (BufferedReader output = process.inputReader()) {
      List<String> lines = new ArrayList<>();
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        lines.add(line);
        if (line.startsWith("Press Ctrl-C")) {
          process.toHandle().destroy();
        }
      }
      assertThat(lines)
          .anyMatch(line -> line.matches("The shop is open at http://127.0.0.1:[1-9][0-9]+/"))
          .endsWith("Press Ctrl-C to stop.", "The shop is closed.")
          .noneMatch(line -> line.contains("WARN"));
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void aTakenPortIsOnePlainLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Jvm.Exit exit = Jvm.run(main(String.valueOf(taken.getLocalPort())));
      assertThat(exit.code()).isEqualTo(1);
      assertThat(exit.output().lines())
          .singleElement()
          .asString()
          .startsWith("Port " + taken.getLocalPort() + " is already in use.");
    }
  }

  @Test
  void aBadPortGetsTheUsage() {
    assertThat(Jvm.run(main("65536")).output()).startsWith("Usage: ./demo [port]");
  }
}
