package dev.ambit.trial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.testing.Jvm;
import dev.ambit.trial.matrix.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares each cell of the {@link Matrix} with the same cell in a program without Ambit. */
@Tag("slow")
class MatrixTest {
  static Run control;

  /** What each task saw, by cell and then by fact. */
  record Run(Map<String, Map<String, String>> cells, List<String> warnings) {}

  @BeforeAll
  static void withoutAmbit() {
    control = run(SpringTrialTest.Way.CONTROL);
  }

  static Run run(SpringTrialTest.Way way) {
    List<String> command = SpringTrialTest.command(way, Matrix.class);
    Jvm.Exit exit = Jvm.run(command);
    List<String> logged = exit.output().lines().filter(line -> !line.startsWith("CELL|")).toList();
    assertThat(exit.code()).as(String.join("\n", logged)).isZero();
    Map<String, Map<String, String>> cells = new TreeMap<>();
    exit.output()
        .lines()
        .filter(line -> line.startsWith("CELL|"))
        .map(line -> line.split("\\|", 3))
        .forEach(
            line ->
                cells.put(
                    line[1],
                    Pattern.compile("(\\w+)=(\\w+)")
                        .matcher(line[2])
                        .results()
                        .collect(Collectors.toMap(fact -> fact.group(1), fact -> fact.group(2)))));
    return new Run(
        cells, logged.stream().filter(line -> line.matches(".* (WARN|ERROR) .*")).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"STARTER", "AGENT"})
  void whatTheControlSeesIsStillSeenAndNothingIsWrongThatWasNot(SpringTrialTest.Way way) {
    Run run = run(way);
    assertThat(run.cells.keySet()).hasSizeGreaterThan(5000).isEqualTo(control.cells.keySet());
    assertThat(run.warnings).hasSameSizeAs(control.warnings);
    List<String> faults = new ArrayList<>();
    run.cells.forEach(
        (cell, facts) -> {
          assertThat(facts).as(cell).hasSize(7);
          facts.forEach(
              (fact, seen) -> {
                String without = control.cells.get(cell).get(fact);
                if (!allowed(way, cell, fact, without).contains(seen)) {
                  faults.add(
                      "%s: %s is %s, and %s without Ambit".formatted(cell, fact, seen, without));
                }
              });
        });
    System.out.println(way + ": " + run.cells.size() + " cells");
    faults.forEach(System.out::println);
    assertThat(faults.size()).as("%s", faults.stream().limit(20).toList()).isZero();
  }

  static List<String> allowed(SpringTrialTest.Way way, String cell, String fact, String without) {
    String caller = cell.substring(cell.lastIndexOf(',') + 1);
    if (List.of("system", "glue").contains(without)) {
      return List.of(without);
    }
    if (fact.equals("added")) {
      return List.of("nobody");
    }
    boolean mayBeLost =
        cell.contains("CAFFEINE")
            || (way == SpringTrialTest.Way.STARTER
                && (cell.contains("SHARED_STAGE")
                    || (cell.contains("CHAIN") && !cell.matches("SPRING_(POOL|THREADS),.*"))));
    // A worker inherits from whoever made it, which is the caller only by chance.
    return mayBeLost && (!without.equals(caller) || fact.equals("inherited"))
        ? List.of(caller, "nobody", without)
        : List.of(caller);
  }
}
