package dev.ambit.app;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.Operation;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.local.ContextMap;
import dev.ambit.registry.Registry;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import dev.ambit.toolbar.Panel;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Recording;
import dev.ambit.toolbar.Stats;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.logging.log4j.LogManager;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** In a package of its own, so that its lines count as an application's. */
@SuppressWarnings("FutureReturnValueIgnored")
class RecorderTest {
  static final ContextVar<Object> STEP = ContextVar.named("step");

  final Recorder recorder = Recorder.builder().historySize(3).build();
  final ExecutorService pool = ContextExecutors.wrap(Executors.newFixedThreadPool(2));
  final DataSource database = recorder.watch(h2());

  @AfterEach
  void close() {
    recorder.close();
    pool.shutdown();
  }

  static DataSource h2() {
    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:toolbar;DB_CLOSE_DELAY=-1");
    return h2;
  }

  static void query(DataSource database, String sql, Object... parameters) {
    try (Connection connection = database.getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      statement.execute();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  Recording record(Operation<?, Exception> job) {
    AtomicReference<Recording> recording = new AtomicReference<>();
    var unused =
        catchThrowable(
            () ->
                recorder.call(
                    "job",
                    () -> {
                      recording.set(Recording.current().orElseThrow());
                      return job.call();
                    }));
    return recording.get();
  }

  Recording recordRun(Runnable job) {
    return record(Executors.callable(job)::call);
  }

  static String panel(Recording recording, String title) {
    return recording.stats().get(title).toString();
  }

  @Test
  void readingSavesAnEntryFromEvictionAndTheListStaysInOrderOfArrival() {
    List<Recording> all = Stream.generate(() -> recordRun(() -> {})).limit(3).toList();
    recorder.get(all.get(0).id());
    Recording fourth = recordRun(() -> {});
    assertThat(recorder.history()).containsExactly(all.get(0), all.get(2), fourth);
    assertThat(fourth.end().orElseThrow()).isAfter(fourth.start());
    assertThatThrownBy(() -> recorder.get(all.get(1).id()))
        .hasMessageContainingAll("evicted", "3 most recently used");
    assertThatThrownBy(() -> recorder.get(fourth.id() + "0"))
        .hasMessageContaining("No request has that id");
    recorder.clear();
    assertThat(recorder.history()).isEmpty();
  }

  @Test
  void aPanelOfOnesOwnKeepsItsDataInTheRecordingAndNeverFailsTheJob() {
    record Mark(String text) {}
    class Own implements Panel {
      @Override
      public String title() {
        return "Own";
      }

      @Override
      public void requestStarted(Recording recording) {
        recording.events(Mark.class).add(() -> new Mark("started " + recording.name()));
      }

      @Override
      public void requestEnded(Recording recording) {
        throw new ArithmeticException("at the end");
      }

      @Override
      public Stats stats(Recording recording) {
        return Stats.of(String.valueOf(1 / (recording.name().length() - 3)))
            .table(
                "Marks", List.of("Text"), recording.events(Mark.class), mark -> List.of(mark.text));
      }
    }
    try (Logged logged = new Logged();
        Recorder own = Recorder.builder().panel(new Own()).build()) {
      assertThat(own.<String, RuntimeException>call("good", () -> "result")).isEqualTo("result");
      own.run("bad", () -> {});
      assertThat(panel(own.history().get(0), "Own")).contains("started good");
      assertThat(panel(own.history().get(1), "Own")).contains("This panel failed", "/ by zero");
      assertThat(logged.thrown()).hasSize(2);
    }
  }

  @Test
  void theContextPanelShowsValuesAndTheirLinesAndMasksSecrets() {
    record Login(String user, String password) {}
    Recording recording =
        STEP.callWith(
            "inherited",
            () ->
                recordRun(
                    () -> {
                      STEP.set(new Login("ada", "hunter2"));
                      ContextVar.secret("card").set("hunter3");
                      ContextVar.named("apiToken").set("hunter4");
                      ContextMap.named("tags")
                          .putAll(Map.of("colour", "red", "api_key", "hunter5"));
                      STEP.set(
                          new Object() {
                            @Override
                            public String toString() {
                              throw new ArithmeticException();
                            }
                          });
                    }));
    assertThat(panel(recording, "Context"))
        .contains("inherited", "user=ada", "colour=red", "RecorderTest.java:", "could not be had")
        .doesNotContain("hunter");
  }

  @Test
  void theHistoryKeepsNoValueOfAJobThatSucceeded() {
    List<WeakReference<Object>> values = new ArrayList<>();
    Recording recording =
        recordRun(
            () -> {
              try (Frame frame = STEP.bind(new Object())) {
                values.add(new WeakReference<>(STEP.get()));
                assertThatThrownBy(
                        () ->
                            Context.capture()
                                .run(
                                    () -> {
                                      throw new ArithmeticException();
                                    }))
                    .isNotNull();
              }
            });
    Garbage.awaitCollected(values);
    assertThat(recording.failed()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> recorder.restore(recording.id(), STEP::get))
        .withMessageContaining("did not fail");
  }

  @Test
  void theThreadsPanelShowsHopsLateWorkAndLeaks() throws Exception {
    CountDownLatch answered = new CountDownLatch(1);
    Recording recording;
    try (Logged logged = new Logged()) {
      recording =
          record(
              () -> {
                pool.submit(() -> STEP.bind("leaked")).get();
                return pool.submit(() -> answered.await(1, MINUTES));
              });
    }
    await().until(() -> panel(recording, "Threads").contains("outlived the response (running)"));
    answered.countDown();
    assertThat(panel(recording, "Threads"))
        .contains(
            "3 threads",
            "from " + Thread.currentThread().getName(),
            "[a frame that binds [step], RecorderTest.lambda");
  }

  @Test
  void aReadWithNoContextIsListedWithItsStackAndRemedy() {
    assertThat(
            panel(
                record(() -> Threads.callElsewhere(() -> catchThrowable(() -> STEP.get()))),
                "Threads"))
        .contains("Lost context at RecorderTest", "ContextExecutors.wrap", "Stack on elsewhere");
  }

  @Test
  void theSqlPanelFindsDuplicatesAndNPlusOneAndKeepsNoParameters() {
    Recording recording =
        recordRun(
            () -> {
              List.of("hunter1", "hunter2", "hunter3")
                  .forEach(name -> query(database, "select upper(?)", name));
              List.of(1, 2).forEach(time -> query(database, "select lower(?)", "hunter4"));
              assertThatThrownBy(() -> query(database, "select cast(? as int)", "hunter5"))
                  .isNotNull();
            });
    assertThat(panel(recording, "SQL"))
        .contains("6 queries", "RecorderTest.query(", "Failed: org.h2")
        .containsOnlyOnce("N+1")
        .containsOnlyOnce("Duplicate:")
        .doesNotContain("hunter");
    try (Recorder verbose = Recorder.builder().sqlParameters(true).build()) {
      verbose.run("job", () -> query(database, "select upper(?)", "shown"));
      assertThat(panel(verbose.history().get(0), "SQL")).contains("[shown]");
    }
  }

  @Test
  void eachLoggingLibraryIsHeardOnceAndNotAfterTheLastRecorderCloses() {
    Runnable logging =
        () -> {
          LoggerFactory.getLogger("app").info("by {}", "logback");
          LogManager.getLogger("app").error("by {}", "log4j");
          Logger.getLogger("app").log(Level.INFO, "by {0}", "jul");
        };
    assertThat(panel(recordRun(logging), "Logs"))
        .containsOnlyOnce("by logback")
        .containsOnlyOnce("by log4j")
        .containsOnlyOnce("by jul");
    recorder.close();
    assertThat(panel(recordRun(logging), "Logs")).startsWith("0 lines");
  }

  @Test
  void recordsAreBoundedAndSayHowMuchWasDropped() {
    Recording recording =
        recordRun(
            () -> {
              STEP.set("x".repeat(1_000_000));
              STEP.set(List.of(List.of(List.of(List.of("too deep")))));
              STEP.set(IntStream.range(0, 1000).boxed().toList());
              IntStream.range(0, 2000).forEach(STEP::set);
            });
    assertThat(panel(recording, "Context"))
        .contains("998000 more characters", "… 980 more", "1503 more were dropped")
        .doesNotContain("too deep")
        .hasSizeLessThan(100_000);
  }

  Object restoredStep(Operation<?, Exception> job) {
    return recorder.restore(record(job).id(), () -> STEP.orElse("unbound"));
  }

  static Object fail() {
    throw new ArithmeticException();
  }

  @Test
  void aFailureKeepsTheContextOfTheInnermostFrameThatItLeft() {
    assertThat(
            restoredStep(
                () -> STEP.callWith("outer", () -> STEP.callWith("inner", RecorderTest::fail))))
        .isEqualTo("inner");
    assertThat(
            restoredStep(
                () -> pool.submit(() -> STEP.callWith("in a task", RecorderTest::fail)).get()))
        .isEqualTo("in a task");
    assertThat(
            restoredStep(
                () -> {
                  try (Frame outer = STEP.bind("outer")) {
                    try (Frame level = Registry.open()) {
                      Registry.current().register(STEP, "registered");
                      return fail();
                    }
                  }
                }))
        .isEqualTo("registered");
    assertThat(
            restoredStep(
                () -> {
                  for (int i = 0; ; i++) {
                    Frame frame = STEP.bind(i);
                    try {
                      Objects.checkIndex(i, 2);
                    } finally {
                      frame.close();
                    }
                  }
                }))
        .isEqualTo(2);
  }

  @Test
  void framesThatEndedBeforeTheFailureAreNotTakenForIts() {
    assertThat(
            restoredStep(
                () -> {
                  try (Frame outer = STEP.bind("outer")) {
                    assertThatThrownBy(() -> STEP.callWith("caught", RecorderTest::fail))
                        .isNotNull();
                    try (Frame earlier = STEP.bind("earlier")) {
                      STEP.get();
                    }
                    return fail();
                  }
                }))
        .isEqualTo("outer");
  }

  @Test
  void restoredCodeSeesClosedComponentsAsClosedAndChangesNothing() {
    Scopes scopes = Scopes.create();
    Supplier<AutoCloseable> component = () -> scopes.get("request", "work", () -> () -> {});
    Recording recording =
        record(
            () -> {
              try (Frame request = scopes.open("request")) {
                assertThat(component.get()).isNotNull();
                return STEP.callWith("failing", RecorderTest::fail);
              }
            });
    assertThat(panel(recording, "Components"))
        .contains("[work, request, made", "[work, request, closed");
    assertThat(panel(recording, "Exception"))
        .contains("[step, failing, RecorderTest", "request scope (closed)", recording.id());
    assertThatThrownBy(() -> recorder.restore(recording.id(), component::get))
        .hasMessageContainingAll("already closed", "scopes.open(\"request\") inside restore")
        .hasMessageNotContaining("holding");
    assertThat(
            recorder.<AutoCloseable, RuntimeException>restore(
                recording.id(),
                () -> {
                  try (Frame fresh = scopes.open("request")) {
                    return component.get();
                  }
                }))
        .isNotNull();
    recorder.restore(recording.id(), () -> STEP.set("changed"));
    assertThat(recorder.<Object, RuntimeException>restore(recording.id(), STEP::get))
        .isEqualTo("failing");
    assertThat(panel(recording, "Context")).doesNotContain("changed");
    assertThat(STEP.isBound()).isFalse();
  }
}
