package com.acme.audited;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Runs the planted faults and their look-alikes under the audit, and without it. */
class AuditTest {
  static final String AGENT =
      "-javaagent:"
          + Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
              .filter(entry -> entry.matches(".*ambit-agent-[\\d.]+\\.jar"))
              .findFirst()
              .orElseThrow();
  static String audited;

  @BeforeAll
  static void audit() {
    audited = run(AGENT + "=audit");
  }

  static String run(String... options) {
    Jvm.Exit exit = Jvm.run(Requests.class, options);
    assertThat(exit.code()).as(exit.output()).isZero();
    assertThat(exit.output()).doesNotContain("WARNING: c", "NOT audited");
    return exit.output();
  }

  static List<String> findings(String output) {
    return Pattern.compile("\\[ambit-audit] (leaked|lost) .*(\\R  .*){4}")
        .matcher(output)
        .results()
        .map(java.util.regex.MatchResult::group)
        .toList();
  }

  static String caseOf(String finding) {
    Matcher name =
        Pattern.compile("read at .*?[.$]((leaked|lost|ended|sound)[A-Z]\\w+)").matcher(finding);
    return name.find() ? name.group(1) : finding;
  }

  static String finding(String name) {
    return findings(audited).stream()
        .filter(each -> caseOf(each).equals(name))
        .findFirst()
        .orElseThrow();
  }

  static List<String> lines(String output, String start) {
    return output.lines().filter(line -> line.startsWith(start)).toList();
  }

  @Test
  void eachFaultIsFoundOnceAndNoLookAlike() {
    assertThat(findings(audited))
        .extracting(AuditTest::caseOf)
        .containsExactlyInAnyOrderElementsOf(
            lines(audited, "CASE ").stream()
                .map(line -> line.substring(5))
                .filter(name -> !name.startsWith("sound"))
                .toList())
        .hasSizeGreaterThan(20);
    assertThat(findings(audited))
        .allSatisfy(
            finding -> {
              assertThat(finding)
                  .startsWith(
                      caseOf(finding).startsWith("lost")
                          ? "[ambit-audit] lost "
                          : "[ambit-audit] leaked ")
                  .doesNotContain(Requests.SECRET);
              assertThat(finding.contains("belongs to a request that has ended"))
                  .isEqualTo(caseOf(finding).startsWith("ended"));
            });
  }

  @Test
  void aFindingNamesTheLinesAndTheUnitsAndEndsWithTheRemedy() {
    assertThat(finding("leakedOnTheServersThread"))
        .startsWith(
            "[ambit-audit] leaked com.acme.audited.Faults$Tenants#CURRENT was set by 'GET /a'")
        .contains("read by 'GET /b'")
        .containsPattern(
            "set at .*Tenants.set.*, from .*leakedOnTheServersThread.*Faults.java:\\d+")
        .endsWith("ambit.thread-locals=com.acme.audited.Faults$Tenants#CURRENT");
    assertThat(finding("leakedToALoopThatARequestStarted"))
        .contains("#VARIABLE", "read by 'GET /b'", "a job, queued at com.acme.audited.Faults.");
    assertThat(finding("lostAfterADelay")).contains("submitted at com.acme.audited.Faults.");
    assertThat(finding("endedInALoopWithItsOwnList")).doesNotContain("/b");
    assertThat(audited)
        .contains(
            "Summary: " + findings(audited).size() + " findings",
            "3 x leaked com.acme.audited.Faults$Tenants#CURRENT");
  }

  @Test
  void aloneItChangesNoResult() {
    assertThat(lines(audited, "SAW ")).hasSizeGreaterThan(30).isEqualTo(lines(run(), "SAW "));
  }

  @Test
  void withOtherOptionsItAuditsWhatTheyMakeAndLeavesOutWhatIsExempt() {
    String carried =
        run(
            AGENT
                + "=audit,mdc,carry=com.acme.audited.Faults#TENANT,audit-exempt=com.acme.audited.Faults.Tenants,audit-exempt=com.acme.audited.Faults#SUBCLASS");
    assertThat(findings(carried))
        .extracting(AuditTest::caseOf)
        .contains("leakedToALoopThatARequestStarted", "lostToItsInitialValue")
        .doesNotContain(
            "lostOnAPool",
            "lostInSupplyAsync",
            "lostFromALogLine",
            "leakedToASharedFuturesStage",
            "leakedOnTheServersThread",
            "leakedAndThenCleared")
        .noneMatch(name -> name.startsWith("sound"));
  }

  @Test
  void theExtensionFailsEachTestThatCausesAFinding() {
    assertThat(lines(Jvm.run(UsersTests.class, AGENT + "=audit").output(), "FAILED "))
        .containsExactlyInAnyOrder("FAILED first() true", "FAILED again() true");
  }

  @Test
  void withNoLibraryItSaysWhatToAdd() {
    Jvm.Exit exit =
        Jvm.run(
            List.of(
                AGENT + "=audit",
                "-cp",
                Jvm.pathOf(WithoutAmbit.class),
                WithoutAmbit.class.getName()));
    assertThat(exit.output())
        .contains("No leak can be found", "Add ambit-spring-boot-starter")
        .contains("0 units of work. Nothing was checked", "@AutoConfigureMockMvc");
  }
}
