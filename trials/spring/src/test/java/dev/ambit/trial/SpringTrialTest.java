package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.ambit.testing.Jvm;
import dev.ambit.testing.KafkaBroker;
import dev.ambit.trial.app.Trial;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs the trial in a JVM for each way of starting the application, and holds the manual's table to
 * what it finds.
 */
class SpringTrialTest {
  static KafkaBroker kafka;
  static final List<String> CLASS_PATH =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));

  /** In the order of the table's columns. */
  enum Way {
    CONTROL,
    STARTER,
    AGENT
  }

  @BeforeAll
  static void startKafka() {
    kafka = new KafkaBroker(1);
  }

  @AfterAll
  static void stopKafka() {
    kafka.close();
  }

  @ParameterizedTest(name = "{0}, virtual threads: {1}")
  @CsvSource({"CONTROL,false", "STARTER,false", "AGENT,false", "STARTER,true", "AGENT,true"})
  void eachRowIsAsTheManualSays(Way way, boolean virtual) throws IOException {
    assumeTrue(!virtual || Runtime.version().feature() >= 21, "Virtual threads need Java 21");
    Jvm.Exit exit = Jvm.run(command(way, virtual));
    Files.writeString(Path.of("target", way + "-" + virtual + ".txt"), exit.output());
    assertThat(exit.code()).as(exit.output()).isZero();

    Map<String, String> promised = table(way);
    List<String[]> rows =
        exit.output()
            .lines()
            .filter(line -> line.startsWith("ROW|"))
            .map(line -> line.split("\\|", 4))
            .toList();
    assertThat(rows.stream().map(row -> row[1]))
        .containsExactlyInAnyOrderElementsOf(promised.keySet());
    assertThat(
            rows.stream()
                .filter(row -> !promised.get(row[1]).contains(row[2]))
                .map(row -> row[1] + " is " + row[2] + ": " + row[3]))
        .isEmpty();
    assertThat(
            exit.output()
                .lines()
                .filter(
                    line ->
                        line.matches(
                                ".*(ERROR|WARN).*(dev\\.ambit|contextpropagation|ambit-agent).*")
                            && !line.contains("'sealed'")))
        .isEmpty();
  }

  static List<String> command(Way way, boolean virtual) {
    return command(
        way,
        Trial.class,
        "-Dspring.threads.virtual.enabled=" + virtual,
        "-Dspring.kafka.bootstrap-servers=" + kafka.address(),
        "-Dtrial.topic=" + way + virtual);
  }

  static List<String> command(Way way, Class<?> main, String... options) {
    List<String> command =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx400m"));
    command.addAll(List.of(options));
    if (way == Way.AGENT) {
      command.add(
          "-javaagent:"
              + CLASS_PATH.stream()
                  .filter(entry -> entry.matches(".*ambit-agent[^/\\\\]*\\.jar"))
                  .findFirst()
                  .orElseThrow());
    }
    // The control has the variable's class, and nothing that carries it.
    String classPath =
        CLASS_PATH.stream()
            .filter(
                entry ->
                    way != Way.CONTROL
                        || !entry.matches(".*ambit-(?!core|test-support)[\\w-]+-[\\d.]+\\.jar"))
            .collect(Collectors.joining(File.pathSeparator));
    command.addAll(List.of("-cp", classPath, main.getName()));
    return command;
  }

  static Map<String, String> table(Way way) throws IOException {
    return Files.readAllLines(Path.of("../../docs/results/spring.md")).stream()
        .filter(line -> line.matches("\\|[^|]+(\\| (right|lost|wrong|lost or wrong) ){3}\\|"))
        .map(line -> line.split("\\s*\\|\\s*", -1))
        .collect(
            Collectors.toMap(
                cells -> cells[1], cells -> cells[2 + List.of(Way.values()).indexOf(way)]));
  }

  @org.junit.jupiter.api.Test
  void baggageGoesByEveryTransportBesideTracings() {
    List<String> command = command(Way.STARTER, false);
    command.set(command.size() - 1, dev.ambit.trial.baggage.Relay.class.getName());
    Jvm.Exit exit = Jvm.run(command);
    assertThat(exit.code()).as(exit.output()).isZero();
  }
}
