package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ClosingTest extends Scoped {
  static void fail() {
    throw new ArithmeticException("thrown");
  }

  @Test
  void shutdownReportsWhatFailedToCloseAndListsNoLaterScope() {
    try (Frame session = scopes.enter("session", "a")) {
      part("session", "cart", ClosingTest::fail);
    }
    assertThatThrownBy(scopes::close)
        .isInstanceOf(ScopeException.class)
        .hasRootCauseMessage("thrown");
    assertThatThrownBy(() -> scopes.enter("session", "b")).hasMessageContaining("shut down");
    assertThat(scopes.live()).isEmpty();
  }

  @Test
  void aFactoryThatOutlivesShutdownHearsThatItsInstanceFailedToClose() {
    try (Frame request = scopes.open("request")) {
      assertThatThrownBy(
              () ->
                  scopes.get(
                      "request",
                      "late",
                      () -> {
                        scopes.close();
                        return new Part("late", ClosingTest::fail);
                      }))
          .hasRootCauseMessage("thrown");
    }
  }

  @Test
  void aCleanupThatIsInterruptedLeavesTheThreadInterrupted() {
    Frame request = scopes.open("request");
    scopes.<AutoCloseable>get(
        "request",
        "a",
        () ->
            () -> {
              throw new InterruptedException();
            });
    assertThatThrownBy(request::close).hasCauseInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aScopeOfManyInstancesLetsGoOfThemThoughTheirFactoriesKeptTheirContexts() {
    List<Context> kept = new ArrayList<>();
    List<WeakReference<Object>> instances = new ArrayList<>();
    try (Frame request = scopes.open("request")) {
      for (int key = 0; key < 20; key++) {
        instances.add(
            new WeakReference<>(
                scopes.get(
                    "request",
                    key,
                    () -> {
                      kept.add(Context.capture());
                      return new Object();
                    })));
      }
    }
    Garbage.awaitCollected(instances);
    assertThat(kept).hasSize(20);
  }

  @Test
  void aHoldTakenInAClosedScopeHoldsNothing() {
    Context stale;
    try (Frame request = scopes.open("request")) {
      stale = Context.capture();
    }
    try (Hold hold = stale.call(scopes::hold)) {
      assertThat(hold.activateIn(Context.empty())).isEqualTo(Context.empty());
    }
  }

  @Test
  void aTaskOfAHeldTaskHoldsTheSameTenantScopeThoughThatHasEnded() {
    scopes.register("tenant", () -> "acme");
    Part settings = part("tenant", "settings");
    Hold outer = scopes.hold();
    scopes.end("tenant", "acme");
    try (Hold inner = outer.activateIn(Context.empty()).call(scopes::hold)) {
      outer.close();
      assertThat(inner.activateIn(Context.empty()).call(() -> part("tenant", "settings")))
          .isSameAs(settings);
      assertThat(events).containsExactly("made settings");
    }
    assertThat(events).containsExactly("made settings", "closed settings");
  }

  @Test
  void threadsThatEnterAndEndOneIdCloseEachInstanceOnceAndUseNoClosedOne() {
    AtomicInteger open = new AtomicInteger();
    Threads.race(
        4,
        racer -> {
          for (int round = 0; round < 50_000; round++) {
            try (Frame session = scopes.enter("session", "a")) {
              AtomicBoolean closed =
                  scopes.get(
                      "session",
                      "flag",
                      () -> {
                        open.incrementAndGet();
                        return new AtomicBoolean();
                      },
                      flag -> {
                        flag.set(true);
                        open.decrementAndGet();
                      });
              scopes.end("session", "a");
              assertThat(closed).isFalse();
            }
          }
          return racer;
        });
    assertThat(open).hasValue(0);
    assertThat(scopes.liveCount()).isZero();
  }

  @Test
  void workThatMerelyCarriesAClosingScopeGetsNoneOfItsInstances() {
    try (Frame request = scopes.open("request")) {
      Context carried = Context.capture();
      part(
          "request",
          "a",
          () ->
              events.add(
                  catchThrowable(() -> carried.run(() -> part("request", "a"))).getMessage()));
    }
    assertThat(events).last().asString().contains("already closed");
  }
}
