package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import dev.ambit.trial.audit.Audited;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs an application with the starter under the audit. */
class AuditTrialTest {
  @Test
  void findingsReachStandardErrorTheToolbarAndTheTestThatCausedThem() {
    List<String> command = SpringTrialTest.command(SpringTrialTest.Way.AGENT, Audited.class);
    command.replaceAll(option -> option.startsWith("-javaagent") ? option + "=audit" : option);

    Jvm.Exit exit = Jvm.run(command);

    assertThat(exit.code()).as(exit.output()).isZero();
    assertThat(
            exit.output()
                .lines()
                .filter(line -> line.matches("  \\d+ x .*"))
                .map(
                    line ->
                        line.replaceAll(
                            "  \\d+ x (\\w+) \\S+\\.(\\S+), read at \\S*?[.$]((lost|leaked|sound)[A-Za-z]*).*",
                            "$1 $2 $3")))
        .as(exit.output())
        .containsExactlyInAnyOrder(
            "leaked Audited#NEVER_CLEARED leakedOnTomcatsThread",
            "lost Audited#UNLISTED lostInAsync",
            "lost SecurityContextHolder#authentication lostOnAPool",
            "lost RequestContextHolder#requestAttributesHolder lostOnAPool");
    assertThat(exit.output())
        .contains("ambit.thread-locals=dev.ambit.trial.audit.Audited#UNLISTED");
    assertThat(exit.output().lines().filter(line -> line.matches("(FAILED|PANEL) .*")))
        .containsExactly(
            "PANEL sound 0 findings",
            "FAILED leaked",
            "PANEL leaked 1 finding",
            "FAILED lost",
            "PANEL lost 3 findings",
            "PANEL sound 0 findings");
  }
}
