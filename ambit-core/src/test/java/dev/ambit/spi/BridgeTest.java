package dev.ambit.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.Strand;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class BridgeTest {
  static class Local implements Bridge<String, String> {
    final ThreadLocal<String> state = new ThreadLocal<>();
    volatile String failing = "";

    @Override
    public String capture() {
      failIn("capture");
      return state.get();
    }

    @Override
    public String install(String value) {
      failIn("install");
      String earlier = state.get();
      state.set(value);
      return earlier;
    }

    @Override
    public void restore(String earlier) {
      failIn("restore");
      state.set(earlier);
    }

    void failIn(String method) {
      if (failing.equals(method)) {
        throw new ArithmeticException(method);
      }
    }
  }

  final Local first = new Local();
  final Local second = new Local();
  final ThreadLocal<String> mdc = first.state;
  final ContextVar<String> v = ContextVar.named("v");

  @BeforeEach
  void register() {
    Bridges.register(first);
    Bridges.register(second);
    mdc.set("own");
  }

  @AfterEach
  void theThreadHasItsOwnStateBack() {
    Bridges.unregister(first);
    Bridges.unregister(second);
    assertThat(mdc.get()).isEqualTo("own");
  }

  Context capturedWith(String state) {
    return Threads.callElsewhere(
        () -> {
          mdc.set(state);
          return Context.capture();
        });
  }

  @Test
  void stateTravelsWithACaptureAndItsDerivationsButIsNoBinding() {
    Context context = capturedWith("theirs");
    assertThat(context.call(mdc::get)).isEqualTo("theirs");
    assertThat(context.with(v, "x").without(v).call(mdc::get)).isEqualTo("theirs");
    assertThat(context).isEqualTo(Context.empty());
  }

  @Test
  void theEmptyContextHidesIt() {
    assertThat(Context.empty().call(mdc::get)).isNull();
  }

  @Test
  void aCaptureReadsItAfresh() {
    Context later =
        capturedWith("theirs")
            .call(
                () -> {
                  mdc.set("changed");
                  return v.callWith("x", Context::capture);
                });
    assertThat(later.call(mdc::get)).isEqualTo("changed");
  }

  @Test
  void aRequestBoundaryKeepsItAndUndoesWhatTheRequestLeaves() {
    try (RunningLifespan running =
        Lifespan.builder().onStart(() -> mdc.set("startup")).build().start()) {
      running.run(
          () -> {
            assertThat(mdc.get()).isEqualTo("own");
            mdc.set("left behind");
          });
    }
  }

  @Test
  void aStrandKeepsItBetweenEntriesForEachOpenFrame() {
    Strand strand = Context.capture().strand();
    Frame inner =
        strand.call(
            () -> {
              mdc.set("strand");
              return capturedWith("inner").enter();
            });
    assertThat(mdc.get()).isEqualTo("own");
    assertThat(strand.snapshot().call(mdc::get)).isEqualTo("inner");
    Threads.runElsewhere(
        () -> {
          mdc.set("worker");
          strand.run(
              () -> {
                assertThat(mdc.get()).isEqualTo("inner");
                inner.close();
                assertThat(mdc.get()).isEqualTo("strand");
              });
          assertThat(mdc.get()).isEqualTo("worker");
        });
  }

  @Test
  void leakedFramesGiveItBackToo() {
    try (Logged logged = new Logged()) {
      v.runWith("x", () -> capturedWith("leaked").enter());
      Frame outer = capturedWith("outer").enter();
      capturedWith("inner").run(outer::close);
      assertThat(logged.messages()).hasSize(2);
    }
  }

  @Test
  void aFailedInstallLeavesTheThreadAndTheStrandAsTheyWere() {
    Context context = capturedWith("theirs").with(v, "x");
    Strand strand = context.strand();
    second.failing = "install";
    assertThatThrownBy(() -> context.run(() -> {})).hasMessage("install");
    assertThatThrownBy(strand::enter).hasMessage("install");
    second.failing = "";
    assertThat(strand.call(mdc::get)).isEqualTo("theirs");
  }

  @Test
  void aFailureOnTheWayOutIsLoggedAndSkipsNoOtherBridge() {
    try (Logged logged = new Logged()) {
      capturedWith("theirs").run(() -> second.failing = "restore");
      Context.empty().strand().run(() -> second.failing = "capture");
      assertThat(logged.thrown())
          .extracting(Throwable::getMessage)
          .containsExactly("restore", "capture");
    }
  }

  @Test
  void aBridgeRemovedInMidFrameIsStillRestored() {
    capturedWith("theirs").run(() -> assertThat(Bridges.unregister(first)).isTrue());
    assertThat(Context.empty().call(mdc::get)).isEqualTo("own");
  }

  @Test
  void aBridgeAddedAfterACaptureIsHiddenInIt() {
    Bridges.unregister(first);
    Context early = Context.capture();
    assertThat(Bridges.register(first)).isTrue();
    assertThat(Bridges.register(first)).isFalse();
    assertThat(early.call(mdc::get)).isNull();
  }
}
