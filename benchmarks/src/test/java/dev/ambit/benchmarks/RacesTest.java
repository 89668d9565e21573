package dev.ambit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ambit.testing.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RacesTest {
  @Test
  void jcstressFindsNoForbiddenOutcome(@TempDir Path work) throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "A race needs two processors");
    Path log = work.resolve("log");
    Process jcstress =
        Jvm.command(
                List.of(
                    "-cp",
                    System.getProperty("java.class.path"),
                    "org.openjdk.jcstress.Main",
                    "-v",
                    "-f",
                    "1",
                    "-fsm",
                    "1",
                    "-iters",
                    "1",
                    "-time",
                    "500",
                    "-sc",
                    "false",
                    "-af",
                    "NONE",
                    "-jvmArgs",
                    "-XX:+TieredCompilation"))
            .directory(work.toFile())
            .redirectOutput(log.toFile())
            .start();
    assertThat(jcstress.waitFor())
        .as(() -> org.assertj.core.util.Files.contentOf(log.toFile(), UTF_8))
        .isZero();
    assertThat(Files.readString(log))
        .contains(
            "CreateAgainstCreate",
            "CreateAgainstEnd",
            "HoldAgainstEnd",
            "Failed tests: No matches",
            "Error tests: No matches");
  }
}
