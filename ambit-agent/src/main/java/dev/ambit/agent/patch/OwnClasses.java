package dev.ambit.agent.patch;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * Reads the agent's own class files. Asking the class loader for each would search the whole JDK
 * first, so they come straight from the jar where they can.
 */
final class OwnClasses implements AutoCloseable {
  private final @Nullable JarFile jar = openJar();

  byte[] bytesOf(String type) throws IOException {
    return read(type + ".class");
  }

  byte[] read(String file) throws IOException {
    ZipEntry entry = jar == null ? null : jar.getEntry(file);
    try (InputStream in =
        jar != null && entry != null
            ? jar.getInputStream(entry)
            : OwnClasses.class.getResourceAsStream("/" + file)) {
      if (in == null) {
        throw new IOException("The agent's jar has no " + file);
      }
      return in.readAllBytes();
    }
  }

  @Override
  public void close() throws IOException {
    if (jar != null) {
      jar.close();
    }
  }

  private static @Nullable JarFile openJar() {
    try {
      return new JarFile(
          new File(OwnClasses.class.getProtectionDomain().getCodeSource().getLocation().toURI()),
          false);
    } catch (IOException | URISyntaxException | RuntimeException notInAJar) {
      return null;
    }
  }
}
