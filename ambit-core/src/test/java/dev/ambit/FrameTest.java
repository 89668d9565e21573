package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ambit.testing.Jvm;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class FrameTest {
  final ContextVar<String> a = ContextVar.named("a");
  final ContextVar<String> b = ContextVar.named("b");
  final Logged logged = new Logged();

  @AfterEach
  void stopCollecting() {
    logged.close();
  }

  @Test
  void writesEndWithTheirFrameAndAreNoLeak() {
    try (Frame frame = a.bind("outer")) {
      a.runWith("inner", () -> b.set("dropped"));
      assertThat(Context.capture()).isEqualTo(Context.empty().with(a, "outer"));
      b.set("dropped too");
    }
    assertThat(logged.messages()).isEmpty();
  }

  @Test
  void checkedExceptionsAndErrorsPassThroughUntouched() {
    for (Throwable thrown : List.of(new IOException(), new OutOfMemoryError(), new Throwable())) {
      Operation<Void, Throwable> failing =
          () -> {
            b.set("dropped");
            throw thrown;
          };
      assertThatThrownBy(() -> a.callWith("x", failing)).isSameAs(thrown);
      assertThatThrownBy(() -> Context.empty().call(failing)).isSameAs(thrown);
      assertThatThrownBy(() -> Context.empty().strand().call(failing)).isSameAs(thrown);
      CleanThread.check();
    }
  }

  @Test
  void aStackOverflowLeavesTheContextAsItWas() {
    a.runWith(
        "outer",
        () -> {
          assertThatThrownBy(this::recurse).isInstanceOf(StackOverflowError.class);
          assertThat(Context.capture()).isEqualTo(Context.empty().with(a, "outer"));
        });
  }

  private void recurse() {
    a.runWith(
        "inner",
        () -> {
          b.set("deep");
          recurse();
        });
  }

  @Test
  void closingOnAnotherThreadThrowsAndChangesNothing() {
    try (Frame frame = a.bind("mine")) {
      Threads.runElsewhere(
          () -> {
            assertThatIllegalStateException()
                .isThrownBy(frame::close)
                .withMessageContaining("belongs to another thread");
            a.runWith(
                "theirs",
                () -> {
                  assertThatIllegalStateException().isThrownBy(frame::close);
                  assertThat(a.get()).isEqualTo("theirs");
                });
          });
      assertThat(a.get()).isEqualTo("mine");
    }
  }

  @Test
  void closingTwiceDoesNothing() {
    Frame first = a.bind("first");
    first.close();
    try (Frame second = a.bind("second")) {
      first.close();
      assertThat(a.get()).isEqualTo("second");
    }
    assertThat(logged.messages()).isEmpty();
  }

  @Test
  void closingOverAnOpenInnerFrameCleansTheThreadAndLogsTheLeak() {
    Frame outer = a.bind("one");
    Frame inner = b.bind("two");
    outer.close();
    CleanThread.check();
    a.runWith(
        "later",
        () -> {
          inner.close();
          assertThat(Context.capture()).isEqualTo(Context.empty().with(a, "later"));
        });
    assertThat(logged.messages())
        .containsExactly(
            "A frame ended on thread "
                + Thread.currentThread().getName()
                + " with 1 frame still open inside it: a frame that binds [b]. The thread has been cleaned."
                + " Open frames in try-with-resources, or use runWith or callWith."
                + " Run with -Dambit.strict=true to see where they were opened.");
  }

  @Test
  void framesLeakedFromACallbackEndWithItAndAreCountedInOneShortLine() {
    a.runWith("x", () -> IntStream.range(0, 100_000).forEach(i -> b.bind("leak")));
    assertThat(logged.messages())
        .singleElement()
        .asString()
        .contains("100000 frames")
        .hasSizeLessThan(500);
  }

  @Test
  void closingFromInsideCallbacksIsNotUndoneWhenTheyReturn() {
    Frame outer = a.bind("one");
    b.runWith(
        "two",
        () -> {
          b.runWith("three", outer::close);
          assertThat(Context.capture().asMap()).isEmpty();
        });
    assertThat(logged.messages())
        .singleElement()
        .asString()
        .contains("a run or call that has not returned");
  }

  @Test
  void strictModeThrowsForALeakAndShowsWhereItWasOpened() {
    Jvm.Exit exit = Jvm.run(Leaky.class, "-Dambit.strict=true");
    assertThat(exit.output().lines())
        .containsExactly(
            "close: thrown, opened in openAndForget, clean",
            "runWith: thrown, opened in openAndForget, clean",
            "failing: suppressed, opened in openAndForget, clean");
  }

  @Test
  void aMisspeltStrictSettingIsReported() {
    assertThat(Jvm.run(Leaky.class, "-Dambit.strict=yes").output())
        .contains("-Dambit.strict=yes is not understood");
  }

  static final class Leaky {
    static final ContextVar<String> V = ContextVar.named("v");

    public static void main(String[] args) {
      attempt(
          "close",
          () -> {
            try (Frame frame = V.bind("outer")) {
              openAndForget();
            }
          });
      attempt("runWith", () -> V.runWith("outer", Leaky::openAndForget));
      attempt(
          "failing",
          () ->
              V.runWith(
                  "outer",
                  () -> {
                    openAndForget();
                    throw new ArithmeticException();
                  }));
    }

    static void openAndForget() {
      V.bind("leaked");
    }

    static void attempt(String name, Runnable body) {
      Throwable thrown = catchThrowable(body::run);
      boolean own = thrown instanceof ArithmeticException;
      Throwable leak = own ? thrown.getSuppressed()[0] : thrown;
      String site =
          Arrays.stream(leak.getCause().getStackTrace())
              .filter(line -> line.getClassName().equals(Leaky.class.getName()))
              .findFirst()
              .orElseThrow()
              .getMethodName();
      System.out.printf(
          "%s: %s, opened in %s, %s%n",
          name, own ? "suppressed" : "thrown", site, V.isBound() ? "dirty" : "clean");
    }
  }
}
