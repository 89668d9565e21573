package dev.ambit.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.ambit.spring.AmbitAutoConfiguration;
import dev.ambit.testing.Jvm;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the project to each release. The files under released/ are never edited. */
class ReleasesTest {
  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/released"))) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyReleasedTypeAndMemberIsStillThere(Path release) throws IOException {
    List<String> released = qualified(Files.readAllLines(release.resolve("api.txt")));
    assertThat(released).isNotEmpty();
    released.removeAll(qualified(ApiTest.listing()));
    assertThat(released)
        .as("These were in %s, and programs use them. Put them back", release.getFileName())
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyReleasedPropertyKeepsItsNameTypeAndDefault(Path release) throws IOException {
    List<String> released = Files.readAllLines(release.resolve("properties.txt"));
    assertThat(released).isNotEmpty();
    released.removeAll(properties());
    assertThat(released)
        .as("These were in %s, and applications set them. Put them back", release.getFileName())
        .isEmpty();
  }

  /** Puts each member after its type's line, since several types are called Builder. */
  private static List<String> qualified(List<String> listing) {
    List<String> lines = new ArrayList<>();
    String type = "";
    for (String line : listing) {
      boolean member = line.startsWith(" ");
      type = member ? type : line;
      lines.add(member ? type + line : line);
    }
    return lines;
  }

  /** Reads what Spring's annotation processor found in the starter's source. */
  private static List<String> properties() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(Jvm.locationOf(AmbitAutoConfiguration.class))) {
      Map<String, Object> metadata =
          JSON.std.mapFrom(
              Files.readString(jar.getPath("META-INF/spring-configuration-metadata.json")));
      return ((List<?>) metadata.get("properties"))
          .stream()
              .map(entry -> (Map<?, ?>) entry)
              .map(
                  property ->
                      property.get("name")
                          + ": "
                          + property.get("type")
                          + (property.containsKey("defaultValue")
                              ? " = " + property.get("defaultValue")
                              : ""))
              .toList();
    }
  }
}
