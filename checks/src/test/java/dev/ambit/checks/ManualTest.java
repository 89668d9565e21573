package dev.ambit.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs every Java example in the README and under docs/, and follows their links. */
class ManualTest {
  static final Path ROOT = Path.of("..");

  @TempDir Path work;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    for (Path page : pages()) {
      examples.addAll(Example.in(page));
    }
    return examples;
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("examples")
  void anExamplePrintsWhatItSays(Example example) throws Exception {
    Path source = Files.writeString(work.resolve("Sample.java"), example.program("Sample"));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                classPath,
                source.toString());
    assertThat(status).as("%s compiles: %s", example.place(), errors.toString(UTF_8)).isZero();

    Jvm.Exit exit =
        Jvm.run(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-Dambit.strict=true",
                "-cp",
                work + File.pathSeparator + classPath,
                "Sample"));
    assertThat(exit.output().lines().toList())
        .as(example.place())
        .isNotEmpty()
        .isEqualTo(example.expectedOutput());
    assertThat(exit.code()).isZero();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkToAFileLeadsSomewhere(Path page) throws IOException {
    assertThat(
            Pattern.compile("]\\((?!https?:)([^)#]+)")
                .matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
  }
}
