package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class StrandTest {
  final ContextVar<String> v = ContextVar.named("v");
  final Strand strand = Context.empty().with(v, "start").strand();

  @Test
  void writesAreKeptBetweenEntriesAndHiddenFromWhoeverEnters() {
    v.runWith(
        "caller",
        () -> {
          strand.run(() -> v.set("kept"));
          assertThat(v.get()).isEqualTo("caller");
        });
    assertThat(Threads.callElsewhere(() -> strand.call(v::get))).isEqualTo("kept");
  }

  @Test
  void aSecondEntryIsRefusedFromAnyThread() {
    Runnable refused =
        () ->
            assertThatIllegalStateException()
                .isThrownBy(strand::enter)
                .withMessageContaining("one entry at a time");
    strand.run(
        () -> {
          refused.run();
          Threads.runElsewhere(refused);
          assertThat(v.get()).isEqualTo("start");
        });
  }

  @Test
  void racingEntriesNeverOverlapOrLoseAWrite() {
    ContextVar<Integer> count = ContextVar.withDefault("count", 0);
    Threads.race(
        4,
        number -> {
          for (int done = 0; done < 2_000; ) {
            try {
              strand.run(() -> count.set(count.get() + 1));
              done++;
            } catch (IllegalStateException busy) {
              Thread.onSpinWait();
            }
          }
          return null;
        });
    assertThat(strand.call(count::get)).isEqualTo(8_000);
  }

  @Test
  void aFrameMovesBetweenThreadsWithItsStrandAndClosesOnlyThere() {
    Frame frame = strand.call(() -> v.bind("inner"));
    assertThatIllegalStateException().isThrownBy(frame::close);
    Threads.runElsewhere(
        () ->
            strand.run(
                () -> {
                  assertThat(v.get()).isEqualTo("inner");
                  frame.close();
                }));
    assertThat(strand.call(v::get)).isEqualTo("start");
  }

  @Test
  void aSnapshotIsCurrentInsideAndAsLastLeftOutside() {
    strand.run(
        () -> {
          v.set("new");
          assertThat(strand.snapshot().call(v::get)).isEqualTo("new");
          assertThat(Context.empty().strand().call(strand::snapshot).call(v::get)).isEqualTo("new");
          assertThat(Threads.callElsewhere(strand::snapshot).call(v::get)).isEqualTo("start");
        });
    assertThat(strand.snapshot().call(v::get)).isEqualTo("new");
  }

  @Test
  void anEntryClosesOnceAndOnlyOnItsThread() {
    Frame first = strand.enter();
    Threads.runElsewhere(() -> assertThatIllegalStateException().isThrownBy(first::close));
    first.close();
    strand.run(
        () -> {
          first.close();
          assertThat(v.get()).isEqualTo("start");
        });
  }

  @Test
  void aLeakedEntryIsLeftWithTheOuterFrameAndKeepsItsWrites() {
    try (Logged logged = new Logged()) {
      Frame entry =
          Context.empty()
              .call(
                  () -> {
                    Frame leaked = strand.enter();
                    v.bind("kept");
                    return leaked;
                  });
      entry.close();
      assertThat(logged.messages()).singleElement().asString().contains("a strand's entry");
    }
    assertThat(Threads.callElsewhere(() -> strand.call(v::get))).isEqualTo("kept");
  }

  @Test
  void aStrandLeftFromInsideACallbackAdmitsNobodyUntilThatReturns() {
    try (Logged logged = new Logged()) {
      Frame entry = strand.enter();
      v.runWith(
          "another request's",
          () -> {
            v.set("written");
            entry.close();
            assertThat(v.isBound()).isFalse();
            Threads.runElsewhere(() -> assertThatIllegalStateException().isThrownBy(strand::enter));
          });
      assertThat(logged.messages()).hasSize(1);
    }
    assertThat(strand.call(v::get)).isEqualTo("start");
  }
}
