package dev.ambit.agent.patch;

import java.io.IOException;
import java.util.Objects;
import java.util.jar.JarFile;

/**
 * Finds the class that the application is started with. It is asked as the agent starts, so that no
 * request's thread opens the jar.
 */
final class MainClass {
  private MainClass() {}

  /** Returns "?." if that is not known. */
  static String name() {
    String command = System.getProperty("sun.java.command", "");
    String path = System.getProperty("java.class.path", "");
    if (!path.endsWith(".jar") || !command.startsWith(path)) {
      String first = command.split(" ", 2)[0];
      return first.isEmpty() ? "?." : first.substring(first.indexOf('/') + 1);
    }
    try (JarFile jar = new JarFile(path, false)) {
      java.util.jar.Manifest manifest = jar.getManifest();
      java.util.jar.Attributes entries =
          manifest == null ? new java.util.jar.Attributes() : manifest.getMainAttributes();
      // Spring Boot's launcher starts the first of these.
      return Objects.requireNonNullElse(
          entries.getValue("Start-Class"), Objects.toString(entries.getValue("Main-Class"), "?."));
    } catch (IOException unreadable) {
      return "?.";
    }
  }
}
