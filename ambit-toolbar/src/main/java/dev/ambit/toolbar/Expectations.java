package dev.ambit.toolbar;

import dev.ambit.toolbar.internal.Text;
import dev.ambit.toolbar.internal.panel.Panels;
import dev.ambit.toolbar.internal.panels.sql.SqlPanel;
import dev.ambit.toolbar.internal.panels.threads.ThreadsPanel;
import dev.ambit.toolbar.internal.recording.RecordingData;
import java.util.List;
import java.util.stream.Collectors;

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

  /** Expects no more than {@code most} queries, on all its threads. A batch counts once. */
  public Expectations queriesAtMost(int most) {
    if (most < 0) {
      throw new IllegalArgumentException(
          "The number of queries is " + most + ". Make it 0 or more.");
    }
    requireSql();
    long count = SqlPanel.count(recording);
    if (count > most) {
      throw failure(
          "ran "
              + Text.count(count, "query", "queries")
              + ", and was expected to run at most "
              + most,
          SqlPanel.statements(recording));
    }
    return this;
  }

  /** Expects that no line ran one statement with three or more different sets of parameters. */
  public Expectations noNPlusOne() {
    requireSql();
    return none("has an N+1", SqlPanel.nPlusOnes(recording));
  }

  /**
   * Expects that no variable was read on a thread with no context. Such a read counts only if this
   * was the only request in flight.
   */
  public Expectations noLostContext() {
    if (!Panels.of(recording).shows(ThreadsPanel.TITLE)) {
      throw new IllegalStateException(
          "Lost context is not recorded, so it cannot be checked. Switch the Threads panel on.");
    }
    return none("lost its context", ThreadsPanel.lostReads(recording));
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
