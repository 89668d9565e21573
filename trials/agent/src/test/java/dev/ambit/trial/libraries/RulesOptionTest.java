package dev.ambit.trial.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's own rules, the explanations, and the agent without its guesses. */
class RulesOptionTest {
  private static final String UNLISTED = "org.example.unlisted.Unlisted";
  @TempDir Path work;

  private static Jvm.Exit trial(String options, String only) throws IOException {
    return Jvm.run(
        List.of(
            SetUpTest.AGENT + "=" + options,
            "-XX:TieredStopAtLevel=1",
            "-Donly=" + only,
            "-cp",
            LibraryTrialTest.unknownLibrary() + File.pathSeparator + LibraryTrialTest.CLASS_PATH,
            Trial.class.getName()));
  }

  private String rules(String text) throws IOException {
    return "rules=" + Files.writeString(work.resolve("acme.rules"), text);
  }

  @Test
  void twoLinesMakeAnUnknownLibraryRight() throws IOException {
    String output =
        trial(
                rules(
                    "callback %1$s$Worker#add Runnable\ncallback %1$s$Batcher#add Runnable\n"
                        .formatted(UNLISTED)),
                "Unknown library")
            .output();
    assertThat(output.lines()).hasSize(8).allMatch(line -> line.contains("|right|"));
  }

  @Test
  void aRuleThatDoesNotFitIsNamedAndTheProgramRuns() throws IOException {
    assertThat(
            trial(rules("callback " + UNLISTED + "$Worker#append Runnable"), "a worker started")
                .output())
        .contains("WARNING", "acme.rules", "has no method append", "|lost|");
  }

  @Test
  void aLineThatIsNoRuleStopsTheJvmAndIsNamed() throws IOException {
    Jvm.Exit exit = trial(rules("# ours\ncalback com.acme.Bus#post Runnable"), "");
    assertThat(exit.code()).isEqualTo(2);
    assertThat(exit.output()).contains("Line 2 of", "acme.rules", "'calback'");
  }

  @Test
  void eachPlaceIsExplainedOnce() throws IOException {
    assertThat(trial("explain", "a pool task for one callback").output())
        .containsOnlyOnce("gets its caller's context: by a guess")
        .contains("Trial.java:", UNLISTED);
    assertThat(trial("explain", "a worker started").output())
        .containsOnlyOnce(
            "gets no context: " + UNLISTED + "$Worker is a library's code, and has no rule.");
  }

  @Test
  void withoutGuessesALibrarysTaskIsNobodysUntilARuleTrustsIt() throws IOException {
    assertThat(trial("guess=off", "a pool task for one callback").output()).contains("|lost|");
    assertThat(
            trial("guess=off," + rules("trusted " + UNLISTED), "a pool task for one callback")
                .output())
        .contains("|right|");
  }
}
