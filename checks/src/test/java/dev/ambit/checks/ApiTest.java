package dev.ambit.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Keeps the public API equal to the listing in api.txt, where any change to it shows in review. */
class ApiTest {
  static final Path LISTING = Path.of("../api.txt");

  @Test
  void thePublicApiIsAsListed() throws IOException {
    List<String> actual = listing();
    if (Boolean.getBoolean("ambit.api.update")) {
      Files.write(LISTING, actual);
    }
    List<String> listed = Files.readAllLines(LISTING);
    assertThat(listed.stream().filter(line -> !actual.contains(line)))
        .as("These are gone or changed, which breaks users' programs")
        .isEmpty();
    assertThat(actual.stream().filter(line -> !listed.contains(line)))
        .as("These are new. If users need them for good, run mvn verify -Dambit.api.update=true")
        .isEmpty();
  }

  /** One line for each type and member, each naming its type. */
  static List<String> listing() {
    List<String> lines = new ArrayList<>();
    for (JavaClass type :
        ArchitectureTest.LIBRARIES.stream()
            .filter(ApiTest::isApi)
            .sorted(Comparator.comparing(JavaClass::getName))
            .toList()) {
      StringWriter text = new StringWriter();
      assertThat(
              java.util.spi.ToolProvider.findFirst("javap")
                  .orElseThrow()
                  .run(
                      new PrintWriter(text),
                      new PrintWriter(text),
                      "-protected",
                      "-constants",
                      type.getSource().orElseThrow().getUri().toString()))
          .as(text::toString)
          .isZero();
      text.toString()
          .lines()
          .filter(line -> line.matches("\\s*(public|protected) .*"))
          .map(
              line ->
                  line.startsWith(" ")
                      ? "  " + type.getSimpleName() + ": " + line.strip()
                      : line.replace(" {", ""))
          .map(line -> line.replaceAll("\\bjava\\.lang\\.(?=[A-Z])", ""))
          .forEach(lines::add);
    }
    return lines;
  }

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnonymousClass()
        && !type.getName().matches(".*(\\.internal\\.|\\.agent\\.|\\$\\d|\\$inlined).*")
        && type.getEnclosingClass().map(ApiTest::isApi).orElse(true);
  }
}
