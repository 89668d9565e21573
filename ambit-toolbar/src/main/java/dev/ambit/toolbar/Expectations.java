package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panels.sql.SqlPanel;
import dev.ambit.toolbar.internal.panels.threads.ThreadsPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Stray;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Checks a recording in a test. Each method throws an {@link AssertionError} that lists what was
 * found, with its lines.
 *
 * <pre>{@code
 * recorder.latest().expect().queriesAtMost(3).noNPlusOne().noLostContext();
 * }</pre>
 *
 * <p>A check whose panel is not listening could never fail, so it throws {@link
 * IllegalStateException}.
 */
public final class Expectations {
  private final RecordingData recording;

  Expectations(RecordingData recording) {
    this.recording = recording;
  }

  /**
   * Expects no more than {@code most} queries, on all its threads. A batch counts once. Those that
   * ran with no context while it was in flight count too, unless they are housekeeping.
   */
  public Expectations queriesAtMost(int most) {
    if (most < 0) {
      throw new IllegalArgumentException(
          "The number of queries is " + most + ". Make it 0 or more.");
    }
    requireSql();
    List<Stray> strays = Stray.of(recording, Stray.Kind.QUERY);
    long count = SqlPanel.count(recording) + strays.size();
    if (count > most) {
      throw failure(
          "ran "
              + Text.count(count, "query", "queries")
              + ", and was expected to run at most "
              + most,
          Stream.concat(SqlPanel.statements(recording).stream(), describe(strays).stream())
              .toList());
    }
    return this;
  }

  /** Expects that no line ran one statement with three or more different sets of parameters. */
  public Expectations noNPlusOne() {
    requireSql();
    return none("has an N+1", SqlPanel.nPlusOnes(recording));
  }

  /**
   * Expects that while it was in flight, the application read no variable, ran no query, made no
   * call and logged no line on a thread with no context. Housekeeping does not count.
   */
  public Expectations noLostContext() {
    if (!Panels.of(recording).shows(ThreadsPanel.TITLE)) {
      throw new IllegalStateException(
          "Lost context is not recorded, so it cannot be checked. Switch the Threads panel on.");
    }
    return none("lost its context", describe(recording.events(Stray.class).list()));
  }

  private static List<String> describe(List<Stray> strays) {
    return strays.isEmpty()
        ? List.of()
        : Stream.concat(strays.stream().map(Stray::describe).distinct(), Stream.of(Stray.REMEDY))
            .toList();
  }

  private void requireSql() {
    if (!SqlPanel.isListening(recording)) {
      throw new IllegalStateException(
          "Queries are not recorded, so they cannot be checked. Use a data source from watch(dataSource), with the SQL panel on.");
    }
  }

  private Expectations none(String what, List<String> found) {
    if (!found.isEmpty()) {
      throw failure(what, found);
    }
    return this;
  }

  private AssertionError failure(String what, List<String> found) {
    return new AssertionError(
        recording.name()
            + " "
            + what
            + ":"
            + found.stream()
                .map(each -> "\n  " + each.replace("\n", "\n      "))
                .collect(Collectors.joining()));
  }
}
