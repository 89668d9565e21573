package dev.ambit.trial.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import dev.ambit.testing.KafkaBroker;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Runs the trial in a JVM for each way of starting the application, and holds the manual's table to
 * what it finds.
 */
class BackendTrialTest {
  static RabbitServer rabbit;
  static KafkaBroker kafka;

  /** In the order of the table's columns. */
  enum Way {
    CONTROL,
    STARTER,
    AGENT
  }

  @BeforeAll
  static void startBrokers() throws IOException {
    rabbit =
        new RabbitServer(Files.createTempDirectory(Path.of("target").toAbsolutePath(), "rabbit"));
    kafka = new KafkaBroker(1);
    rabbit.awaitStart();
  }

  @AfterAll
  static void stopBrokers() {
    if (rabbit != null) {
      rabbit.close();
    }
    if (kafka != null) {
      kafka.close();
    }
  }

  @ParameterizedTest
  @EnumSource(Way.class)
  void eachRowIsAsTheManualSays(Way way) throws IOException {
    kafka.withTopics(
        1,
        Stream.of(
                "in", "out", "batch", "fails", "stages", "bound", "asked", "dying", "left", "right",
                "windows", "graced", "table")
            .map(topic -> way + "-" + topic)
            .toArray(String[]::new));
    List<String> options =
        new ArrayList<>(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx500m",
                "-Dway=" + way,
                "-Dambit.enabled=" + (way != Way.CONTROL),
                "-Dspring.rabbitmq.port=" + rabbit.port,
                "-Dspring.kafka.bootstrap-servers=" + kafka.address()));
    if (way == Way.AGENT) {
      options.add(
          "-javaagent:"
              + Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                  .filter(entry -> entry.matches(".*ambit-agent[^/\\\\]*\\.jar"))
                  .findFirst()
                  .orElseThrow());
    }

    Jvm.Exit exit = Jvm.run(Trial.class, options.toArray(String[]::new));

    Files.writeString(Path.of("target", way + ".txt"), exit.output());
    assertThat(exit.code()).as("see target/" + way + ".txt").isZero();
    Map<String, String> promised =
        Files.readAllLines(Path.of("../../docs/results/backend.md")).stream()
            .filter(line -> line.matches("\\|[^|]+(\\| (right|lost|wrong|lost or wrong) ){3}\\|"))
            .map(line -> line.split("\\s*\\|\\s*", -1))
            .collect(
                Collectors.toMap(
                    cells -> cells[1], cells -> cells[2 + List.of(Way.values()).indexOf(way)]));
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
                .filter(line -> line.matches("(ERROR|WARN) +dev\\.ambit.*|.*\\[ambit-agent].*")))
        .isEmpty();
  }
}
