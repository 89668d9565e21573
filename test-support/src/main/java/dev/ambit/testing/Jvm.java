package dev.ambit.testing;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/** Runs a program in a JVM of its own, of the same version as the test's. */
public final class Jvm {
  private Jvm() {}

  /** How a program ended, and what it wrote to either stream. */
  public record Exit(int code, String output) {}

  /** Runs {@code main} with the test's class path. */
  public static Exit run(Class<?> main, String... options) {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return run(arguments);
  }

  public static Exit run(List<String> arguments) {
    try {
      Path output = Files.createTempFile("jvm", ".txt");
      Process process = command(arguments).redirectOutput(output.toFile()).start();
      try {
        if (!process.waitFor(150, SECONDS)) {
          throw new AssertionError("The program hung after writing: " + Files.readString(output));
        }
        return new Exit(process.exitValue(), Files.readString(output));
      } finally {
        process.destroyForcibly();
        Files.delete(output);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  public static ProcessBuilder command(List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(arguments);
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  /** Returns the jar or folder that {@code type} was loaded from. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns a class path or module path of the places that {@code types} were loaded from. */
  public static String pathOf(Class<?>... types) {
    return Arrays.stream(types)
        .map(type -> locationOf(type).toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Runs javac in this JVM, and fails if it does. */
  public static void compile(String... arguments) {
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
      throw new AssertionError("javac failed with " + List.of(arguments) + ". See its output.");
    }
  }
}
