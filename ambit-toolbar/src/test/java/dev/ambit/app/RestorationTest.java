package dev.ambit.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.ContextVar;
import dev.ambit.Token;
import dev.ambit.testing.Jvm;
import dev.ambit.toolbar.Recorder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case is compiled on one line, so that line numbers tell nothing. */
public class RestorationTest {
  public static final ContextVar<Object> A = ContextVar.named("a");
  public static final ContextVar<Object> B = ContextVar.named("b");

  public static void fail() {
    throw new ArithmeticException();
  }

  public static void failOtherwise() {
    throw new NoSuchElementException();
  }

  public static AutoCloseable setUntilClosed(Object value) {
    Token<Object> token = A.set(value);
    return () -> A.reset(token);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      try (Frame f = A.bind(1); Frame g = B.bind(2)) { fail(); } | 1 2
      var t = A.set(1); try { fail(); } finally { A.reset(t); } | 1 -
      A.set(1); B.set(2); try { fail(); } finally { A.remove(); B.set(3); } | 1 2
      A.set(1); try { fail(); } catch (RuntimeException e) { A.set(2); throw new IllegalStateException(e); } | 1 -
      try (AutoCloseable c = setUntilClosed(1)) { B.runWith(2, () -> fail()); } | 1 2
      try (AutoCloseable c = setUntilClosed(1)) { fail(); } | 1 -
      try (Frame f = A.bind(1)) { try (Frame g = B.bind(2)) { B.get(); } fail(); } | 1 -
      var t = A.set(1); try { A.get(); } finally { A.reset(t); } fail(); | - -
      for (int i = 0; ; i++) { try (Frame f = A.bind(i)) { if (i == 2) fail(); } } | 2 -
      for (int i = 0; ; i++) { if (i == 2) fail(); try (Frame f = A.bind(i)) { B.set(i); } } | - -
      for (int i = 0; ; i++) { try (Frame f = A.bind(i)) { fail(); } catch (RuntimeException e) { if (i == 2) throw e; } } | 2 -
      try (Frame f = A.bind(1)) { fail(); } finally { Context.empty().run(() -> B.set(2)); } | 1 -
      try (Frame f = Context.empty().with(B, 2).with(A, 1).enter()) { A.get(); } fail(); | - -
      try (Frame f = Context.capture().with(B, 2).enter()) { fail(); } | - 2
          for (int i = 0; ; i++) { A.set(i); try { fail(); } catch (RuntimeException e) { if (i == 2) throw e; B.set(i); } } | 2 1
          for (int i = 1; ; i++) { try { fail(); } catch (RuntimeException e) { A.set(i); if (i == 3) throw e; } } | 2 -
          var e = new ArithmeticException(); try (Frame f = A.bind(1)) { throw e; } | 1 -
      try (Frame f = Context.capture().with(B, 2).strand().enter()) { fail(); } | - 2
      try (Frame f = A.bind(1)) { failOtherwise(); } catch (RuntimeException e) { } fail(); | - -
      """)
  void theContextIsAsItWasAtTheThrow(String code, String expected, @TempDir Path work)
      throws Exception {
    Path source =
        Files.writeString(
            work.resolve("Case.java"),
            "import dev.ambit.*; import static dev.ambit.app.RestorationTest.*; public class Case implements AutoCloseable { public void close() throws Exception { "
                + code
                + " } }");
    Jvm.compile("-proc:none", "-cp", System.getProperty("java.class.path"), source.toString());
    try (URLClassLoader loader = new URLClassLoader(new URL[] {work.toUri().toURL()});
        Recorder recorder = Recorder.builder().build()) {
      AutoCloseable job = (AutoCloseable) loader.loadClass("Case").getConstructor().newInstance();
      assertThatThrownBy(
              () ->
                  recorder.call(
                      "job",
                      () -> {
                        job.close();
                        return job;
                      }))
          .isInstanceOf(RuntimeException.class);
      assertThat(
              recorder.<String, RuntimeException>restore(
                  recorder.latest().id(), () -> A.orElse("-") + " " + B.orElse("-")))
          .isEqualTo(expected);
    }
  }

  static final class Heavy {
    public static void main(String[] arguments) {
      try (Recorder recorder = Recorder.builder().build()) {
        for (int i = 0; i < 50; i++) {
          try {
            recorder.run("job", () -> A.runWith(new byte[2_000_000], RestorationTest::fail));
          } catch (ArithmeticException expected) {
            // The recorder has it.
          }
        }
        System.out.println(
            recorder.restore(recorder.latest().id(), () -> ((byte[]) A.get()).length));
        recorder.restore(recorder.history().get(0).id(), A::get);
      }
    }
  }

  @Test
  void keptContextsGiveWayToTheApplicationAndARestoreSaysSo() {
    assertThat(Jvm.run(Heavy.class, "-Xmx48m", "-XX:+UseSerialGC").output())
        .contains("2000000", "was let go, because memory ran short")
        .doesNotContain("OutOfMemoryError");
  }
}
