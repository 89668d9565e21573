package dev.ambit.app;

import static dev.ambit.app.RecorderTest.panel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.testing.Threads;
import dev.ambit.toolbar.Recorder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ExplanationsTest {
  final Recorder recorder = Recorder.builder().build();
  final DataSource database = recorder.watch(RecorderTest.h2());

  @AfterEach
  void close() {
    recorder.close();
  }

  @Test
  void eachQueryHasItsRowsAndItsTransactionsFate() throws SQLException {
    recorder.call(
        "job",
        () -> {
          try (Connection connection = database.getConnection();
              Statement statement = connection.createStatement()) {
            statement.execute("create local temporary table t (n int)");
            connection.setAutoCommit(false);
            statement.executeUpdate("insert into t values (1), (2), (3)");
            Savepoint savepoint = connection.setSavepoint();
            statement.executeUpdate("delete from t where n = 1");
            connection.rollback(savepoint);
            connection.commit();
            statement.execute("update t set n = 0 where n > 1");
            connection.rollback();
            try (ResultSet rows = statement.executeQuery("select n from t")) {
              while (rows.next()) {
                rows.getInt(1);
              }
            }
            return "";
          }
        });
    assertThat(panel(recorder.latest(), "SQL"))
        .contains(
            "3, insert into t values (1), (2), (3), #1 committed",
            "1, delete from t where n = 1, #1 rolled back to a savepoint",
            "2, update t set n = 0 where n > 1, #2 rolled back",
            "3, select n from t, #3 closed with no commit");
  }

  static Void nap() throws InterruptedException {
    Thread.sleep(400);
    return null;
  }

  @Test
  void aSlowTaskIsNamedForItsMethodAndItsLineIsFound() throws Exception {
    ExecutorService pool = ContextExecutors.wrap(Executors.newSingleThreadExecutor());
    recorder.call("job", () -> pool.submit(ExplanationsTest::nap).get());
    pool.shutdown();
    assertThat(panel(recorder.latest(), "Threads")).contains("ExplanationsTest.nap, from main");
    assertThat(panel(recorder.latest(), "Timer"))
        .contains("ExplanationsTest.nap(ExplanationsTest.java:");
  }

  @Test
  void chosenPackagesDecideWhatACallSiteIs() {
    try (Recorder chosen = Recorder.builder().packages("org.junit").build()) {
      chosen.run("job", () -> RecorderTest.query(database, "select 1"));
      assertThat(panel(chosen.latest(), "SQL"))
          .contains("ReflectionUtils.invokeMethod(")
          .doesNotContain("RecorderTest");
    }
    assertThatThrownBy(() -> Recorder.builder().packages("com.acme.*"))
        .hasMessageContaining("not a package");
  }

  @Test
  void aPanelThatIsOffIsNotShownAndCannotPassACheck() {
    try (Recorder quiet = Recorder.builder().without("sql", "Threads").build()) {
      quiet.run("job", () -> RecorderTest.query(database, "select 1"));
      assertThat(quiet.latest().stats()).containsKey("Logs").doesNotContainKeys("SQL", "Threads");
      assertThatThrownBy(() -> quiet.latest().expect().queriesAtMost(0))
          .isInstanceOf(IllegalStateException.class);
      assertThatThrownBy(() -> quiet.latest().expect().noLostContext())
          .isInstanceOf(IllegalStateException.class);
    }
    assertThatThrownBy(() -> Recorder.builder().without("Sequel").build())
        .hasMessageContainingAll("Sequel", "SQL");
  }

  @Test
  void aLostContextFailsItsCheckWithItsLine() {
    recorder.run(
        "job",
        () ->
            Threads.callElsewhere(
                () ->
                    org.assertj.core.api.Assertions.catchThrowable(() -> RecorderTest.STEP.get())));
    assertThatThrownBy(() -> recorder.latest().expect().queriesAtMost(0).noLostContext())
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("'step'", "ExplanationsTest.java:");
  }

  @Test
  void aVirtualThreadHasNoProcessorTime() throws Exception {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        Runtime.version().feature() >= 21, "Virtual threads need Java 21");
    ((Thread)
            Thread.class
                .getMethod("startVirtualThread", Runnable.class)
                .invoke(null, (Runnable) () -> recorder.run("job", () -> {})))
        .join();
    assertThat(panel(recorder.latest(), "Timer")).contains("does not measure virtual threads");
  }
}
