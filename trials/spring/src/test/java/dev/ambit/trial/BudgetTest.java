package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import dev.ambit.trial.budget.Counted;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Counts what Ambit allocates. The JVMs run without escape analysis, so the count does not depend
 * on their speed.
 */
class BudgetTest {
  static Map<String, Long> control;

  @BeforeAll
  static void withoutAmbit() {
    control = count(SpringTrialTest.Way.CONTROL);
  }

  static Map<String, Long> count(SpringTrialTest.Way way) {
    Jvm.Exit exit = Jvm.run(SpringTrialTest.command(way, Counted.class));
    assertThat(exit.code()).as(exit.output()).isZero();
    return exit.output()
        .lines()
        .filter(line -> line.startsWith("BYTES|"))
        .map(line -> line.split("\\|", -1))
        .collect(Collectors.toMap(line -> line[1], line -> Long.valueOf(line[2])));
  }

  @ParameterizedTest(name = "{0}: {1} bytes for a request, {2} for a hop")
  @CsvSource({"STARTER,4650,5050", "AGENT,4650,5250"})
  void aRequestAndAHopStayWithinTheirBudgets(SpringTrialTest.Way way, long request, long hop) {
    Map<String, Long> found = count(way);
    long plain = found.get("plain") - control.get("plain");
    long each = (found.get("hops") - control.get("hops") - plain) / 3;
    System.out.println(way + ": " + plain + " bytes for a request, " + each + " for a hop");
    assertThat(plain).as("a request").isBetween(1L, request);
    assertThat(each).as("a hop").isBetween(1L, hop);
  }
}
