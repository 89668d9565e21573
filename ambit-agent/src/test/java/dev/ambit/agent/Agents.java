package dev.ambit.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** The options that start a JVM with an agent. */
final class Agents {
  private Agents() {}

  static String packaged() throws IOException {
    try (Stream<Path> built = Files.list(Path.of("target"))) {
      return "-javaagent:"
          + built
              .filter(file -> file.getFileName().toString().matches("ambit-agent-[\\d.]+\\.jar"))
              .findFirst()
              .orElseThrow();
    }
  }

  /** An agent whose code is on the class path. */
  static String of(Class<?> premain, Path folder) throws IOException {
    String manifest =
        "Manifest-Version: 1.0\nCan-Retransform-Classes: true\nPremain-Class: "
            + premain.getName()
            + "\n";
    Path jar = folder.resolve(premain.getSimpleName() + ".jar");
    new JarOutputStream(
            Files.newOutputStream(jar),
            new Manifest(new ByteArrayInputStream(manifest.getBytes(UTF_8))))
        .close();
    return "-javaagent:" + jar;
  }
}
