package dev.ambit.trial.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs the trial in a JVM for each agent, and holds the manual's table to what it finds. */
class LibraryTrialTest {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  /** In the order of the table's columns. */
  enum Column {
    NONE,
    AMBIT,
    TTL,
    OTEL
  }

  @Test
  void underTheAgentNothingIsWrong() throws IOException {
    Map<String, String> found = run("ambit", "-javaagent:" + jar("ambit-agent"));
    assertThat(found).doesNotContainValue("wrong").containsExactlyEntriesOf(table(Column.AMBIT));
  }

  @Test
  void aThreadLocalThatAnOptionNamesGoesWhereAVariableGoes() throws IOException {
    assertThat(
            run(
                "thread-local",
                "-javaagent:"
                    + jar("ambit-agent")
                    + "=carry="
                    + Carrier.OfThreadLocal.class.getName()
                    + "#REQUEST"))
        .containsExactlyEntriesOf(table(Column.AMBIT));
  }

  @Test
  void theRulesMakeNothingWrong() throws IOException {
    assertThat(run(RulesTrial.class, "ambit", "-javaagent:" + jar("ambit-agent")))
        .doesNotContainValue("wrong")
        .containsExactlyEntriesOf(table(Column.AMBIT, 2));
  }

  @Test
  void theLibrariesThatHaveRulesWithNoAgent() throws IOException {
    assertThat(run(RulesTrial.class, "none")).containsExactlyEntriesOf(table(Column.NONE, 2));
  }

  /** The manual's table has the first try, which later changes may only better. */
  @Test
  void inLibrariesThatHaveNoRulesNothingIsWrong() throws IOException {
    Map<String, String> found = run(UnseenTrial.class, "ambit", "-javaagent:" + jar("ambit-agent"));
    assertThat(found).hasSize(18).doesNotContainValue("wrong").doesNotContainValue("failed");
    assertThat(found.values().stream().filter("right"::equals)).hasSizeGreaterThanOrEqualTo(7);
  }

  @Test
  void withNoAgent() throws IOException {
    assertThat(run("none")).containsExactlyEntriesOf(table(Column.NONE));
  }

  @Test
  @EnabledIfSystemProperty(named = "ambit.peers", matches = "true")
  void underTransmittableThreadLocal() throws IOException {
    assertThat(run("ttl", "-javaagent:" + jar("transmittable-thread-local")))
        .containsExactlyEntriesOf(table(Column.TTL));
  }

  @Test
  @EnabledIfSystemProperty(named = "ambit.peers", matches = "true")
  void underOpenTelemetry() throws IOException {
    assertThat(
            run(
                "otel",
                "-javaagent:target/opentelemetry-javaagent.jar",
                "-Dotel.traces.exporter=none",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none"))
        .containsExactlyEntriesOf(table(Column.OTEL));
  }

  static Map<String, String> run(String carrier, String... options) throws IOException {
    return run(Trial.class, carrier, options);
  }

  static Map<String, String> run(Class<?> trial, String carrier, String... options)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(options));
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dcarrier=" + carrier,
            "-cp",
            unknownLibrary() + File.pathSeparator + CLASS_PATH,
            trial.getName()));
    Jvm.Exit exit = Jvm.run(command);
    Files.writeString(
        Path.of("target", trial.getSimpleName() + "-" + carrier + ".txt"), exit.output());
    assertThat(exit.code()).as(exit.output()).isZero();
    assertThat(exit.output().lines().filter(line -> line.contains("[ambit-agent]"))).isEmpty();
    Map<String, String> results = new LinkedHashMap<>();
    exit.output()
        .lines()
        .filter(line -> line.startsWith("ROW|"))
        .map(line -> line.split("\\|", -1))
        .forEach(row -> results.put(row[1], row[2]));
    return results;
  }

  /** In a folder, the agent would take it for the application's code. */
  static Path unknownLibrary() throws IOException {
    Path jar = Files.createDirectories(Path.of("target")).resolve("unlisted.jar");
    int code =
        ToolProvider.findFirst("jar")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "cf",
                jar.toString(),
                "-C",
                Jvm.locationOf(Trial.class).toString(),
                "org/example");
    assertThat(code).isZero();
    return jar;
  }

  static String jar(String name) {
    return Arrays.stream(CLASS_PATH.split(File.pathSeparator, -1))
        .filter(entry -> entry.matches(".*" + name + "-[\\d.]+\\.jar"))
        .findFirst()
        .orElseThrow();
  }

  static Map<String, String> table(Column column) throws IOException {
    return table(column, Column.values().length);
  }

  /** Reads the table that has this many columns of results. */
  static Map<String, String> table(Column column, int columns) throws IOException {
    Map<String, String> results = new LinkedHashMap<>();
    Files.readAllLines(Path.of("../../docs/results/agent.md")).stream()
        .filter(line -> line.matches("\\|[^|]+(\\| (right|lost|wrong) ){" + columns + "}\\|"))
        .map(line -> line.split("\\s*\\|\\s*", -1))
        .forEach(
            cells -> results.put(cells[1], cells[2 + List.of(Column.values()).indexOf(column)]));
    return results;
  }
}
