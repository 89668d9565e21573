package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.testing.Garbage;
import dev.ambit.testing.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScopesTest extends Scoped {
  final ContextVar<String> tenant = ContextVar.named("tenant");

  Part inSession(String id, String name) {
    try (Frame session = scopes.enter("session", id)) {
      return part("session", name);
    }
  }

  @Test
  void thereIsOneInstanceForEachNameIdAndKey() {
    Part first = inSession("a", "cart");
    assertThat(inSession("a", "cart")).isSameAs(first);
    assertThat(List.of(inSession("b", "cart"), inSession("a", "other"))).doesNotContain(first);
    try (Frame request = scopes.enter("request", "a")) {
      assertThat(part("REQUEST".toLowerCase(Locale.ROOT), "cart")).isNotSameAs(first);
    }
    assertThat(events).noneMatch(event -> event.startsWith("closed"));
  }

  @Test
  void withNoActiveScopeResolvingNamesTheComponentAndTheScope() {
    assertThat(
            Threads.callElsewhere(
                () ->
                    catchThrowable(
                        () -> scopes.get("request", StringBuilder.class, StringBuilder::new))))
        .isInstanceOf(ScopeException.class)
        .hasMessage(
            """
            StringBuilder needs the request scope, which is not active on thread elsewhere.
            Call scopes.open("request") or scopes.enter("request", id) around this work.
            If this is a task, submit it through scopes.holding(executor).""");
    try (Frame foreign = Scopes.create().open("request")) {
      assertThatThrownBy(() -> part("request", "a")).isInstanceOf(ScopeException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "singleton", "prototype", "request", "job"})
  void blankReservedAndTakenNamesAreRefused(String name) {
    scopes.register("job");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scopes.register(name))
        .withMessageContaining("cannot name a custom scope");
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scopes.open("reqest"))
        .withMessage(
            "There is no scope named 'reqest'. Use one of [request, session, transaction, websocket], or register it first.");
  }

  @Test
  void aScopeWithASourceFollowsItEvenInsideAnEntryOrAHold() {
    scopes.register("tenant", tenant::get);
    Supplier<Part> cache = () -> part("tenant", "cache");
    Part acme = tenant.callWith("acme", cache::get);
    Part globex = tenant.callWith("globex", cache::get);
    assertThat(acme).isNotSameAs(globex);
    assertThatThrownBy(cache::get).hasMessageContaining("Its source gives no id");
    try (Frame entered = scopes.enter("tenant", "acme")) {
      assertThat(cache.get()).isSameAs(acme);
      assertThat(tenant.callWith("globex", cache::get)).isSameAs(globex);
    }
    tenant.runWith(
        "acme",
        () ->
            scopes
                .holding(Runnable::run)
                .execute(
                    () -> {
                      scopes.end("tenant", "acme");
                      assertThat(cache.get()).isSameAs(acme);
                      assertThat(tenant.callWith("globex", cache::get)).isSameAs(globex);
                      events.add("task ends");
                    }));
    assertThat(events).endsWith("task ends", "closed cache");
  }

  @Test
  void endingClosesOnceInReverseOrderOfCompletedCreation() {
    try (Frame request = scopes.open("request")) {
      scopes.get(
          "request",
          "outer",
          () -> new Part("outer after " + part("request", "inner").name, () -> {}));
      scopes.get("request", "alias", () -> part("request", "last"));
      scopes.get("request", "plain", () -> "text", text -> events.add("cleaned " + text));
      events.clear();
    }
    assertThat(events)
        .containsExactly("cleaned text", "closed last", "closed outer after inner", "closed inner");
  }

  @Test
  void cleanupCodeStillHasTheScopeAndItsFramesValues() {
    try (Frame request = scopes.open("request")) {
      Part first = part("request", "first");
      tenant.set("acme");
      part(
          "request",
          "second",
          () -> {
            assertThat(part("request", "first")).isSameAs(first);
            part("request", "late for " + tenant.get());
          });
    }
    assertThat(events)
        .containsExactly(
            "made first",
            "made second",
            "closed second",
            "made late for acme",
            "closed first",
            "closed late for acme");
  }

  @Test
  void oneFailedCleanupSkipsNoneAndAllAreReported() {
    Frame request = scopes.open("request");
    part("request", "a");
    part(
        "request",
        "b",
        () -> {
          throw new ArithmeticException("b");
        });
    part(
        "request",
        "c",
        () -> {
          throw new AssertionError("c");
        });
    Throwable thrown = catchThrowable(request::close);
    assertThat(thrown)
        .hasMessage(
            """
        Every component was closed, but some failed:
          1) c in the request scope: java.lang.AssertionError: c
          2) b in the request scope: java.lang.ArithmeticException: b""");
    assertThat(thrown.getSuppressed()).hasSize(1);
    request.close();
    assertThat(events).endsWith("closed c", "closed b", "closed a");
    assertThat(scopes.liveCount()).isZero();
  }

  @Test
  void endingTwiceOrAnUnknownIdIsHarmless() {
    inSession("a", "cart");
    List.of("a", "a", "unknown").forEach(id -> scopes.end("session", id));
    assertThat(events).containsExactly("made cart", "closed cart");
  }

  @Test
  void aScopeEndedWhileEnteredClosesWhenItsUserLeavesAndItsIdIsFreeMeanwhile() {
    try (Frame session = scopes.enter("session", "a")) {
      Part old = part("session", "cart");
      Threads.runElsewhere(() -> scopes.end("session", "a"));
      assertThat(part("session", "cart")).isSameAs(old);
      assertThat(inSession("a", "cart")).isNotSameAs(old);
      assertThat(scopes.live())
          .extracting(LiveScope::ended, LiveScope::users)
          .map(Object::toString)
          .containsExactly("(true, 1)", "(false, 0)");
    }
    assertThat(events).containsExactly("made cart", "made cart", "closed cart");
    assertThat(scopes.live())
        .singleElement()
        .satisfies(
            live -> {
              assertThat(live.name() + " " + live.id()).isEqualTo("session a");
              assertThat(live.age()).isPositive();
            });
  }

  @Test
  void closingAScopesFrameOnAnotherThreadChangesNothing() {
    try (Frame request = scopes.open("request")) {
      Part part = part("request", "a");
      Threads.runElsewhere(() -> assertThatIllegalStateException().isThrownBy(request::close));
      assertThat(part("request", "a")).isSameAs(part);
    }
    assertThat(events).containsExactly("made a", "closed a");
  }

  @Test
  void aClosedScopeSaysSoAndLetsGoOfItsInstancesThoughItsContextIsKept() {
    List<Context> kept = new ArrayList<>();
    WeakReference<Part> part;
    try (Frame request = scopes.open("request")) {
      part =
          new WeakReference<>(
              scopes.get(
                  "request",
                  "a",
                  () -> {
                    kept.add(Context.capture());
                    return new Part("a", () -> kept.add(Context.capture()));
                  }));
    }
    Garbage.awaitCollected(part);
    assertThat(kept)
        .hasSize(2)
        .allSatisfy(
            context ->
                assertThatThrownBy(() -> context.run(() -> part("request", "a")))
                    .isInstanceOf(ScopeException.class)
                    .hasMessageContainingAll(
                        "a needs the request scope, which is already closed",
                        "scopes.holding(executor)"));
  }

  @Test
  void shutdownClosesAllThatRemainShortestLivedFirstAndBeginsNoMore() {
    scopes.register("tenant", () -> "acme");
    inSession("a", "cart");
    try (Frame leaked = scopes.open("request")) {
      part("request", "work", () -> part("tenant", "audit"));
      scopes.close();
      assertThat(events).endsWith("closed work", "made audit", "closed cart", "closed audit");
    }
    assertThatThrownBy(() -> scopes.open("request")).hasMessageContaining("shut down");
    assertThat(scopes.liveCount()).isZero();
    assertThat(events).containsOnlyOnce("closed work");
  }

  @Test
  void aHundredThousandQuietScopesKeepTheirStateThroughAMillionRequests() {
    int quiet = 100_000;
    List<WeakReference<Object>> instances = new ArrayList<>();
    for (int i = 0; i < quiet; i++) {
      try (Frame socket = scopes.enter("websocket", i)) {
        instances.add(new WeakReference<>(scopes.get("websocket", "state", Object::new)));
      }
    }
    LongAdder closed = new LongAdder();
    for (int i = 0; i < 1_000_000; i++) {
      try (Frame request = scopes.open("request")) {
        scopes.<AutoCloseable>get("request", "work", () -> closed::increment);
      }
    }
    System.gc();
    assertThat(closed.sum()).isEqualTo(1_000_000);
    assertThat(scopes.liveCount()).isEqualTo(quiet);
    for (int i = 0; i < quiet; i++) {
      try (Frame socket = scopes.enter("websocket", i)) {
        assertThat(scopes.<Object>get("websocket", "state", Object::new))
            .isSameAs(instances.get(i).get());
      }
      scopes.end("websocket", i);
    }
    assertThat(scopes.liveCount()).isZero();
    Garbage.awaitCollected(instances);
  }

  @Test
  void manyKeysKeepTheirInstancesAndCloseOnceInReverse() {
    List<String> keys = IntStream.range(0, 30).mapToObj(i -> "k" + i).toList();
    try (Frame request = scopes.open("request")) {
      for (String key : keys) {
        assertThatThrownBy(
                () ->
                    scopes.get(
                        "request",
                        key,
                        () -> {
                          throw new ArithmeticException();
                        }))
            .isInstanceOf(ArithmeticException.class);
        scopes.get("request", "alias of " + key, () -> part("request", key));
      }
      assertThat(keys).allMatch(key -> part("request", key).name.equals(key));
      events.clear();
    }
    assertThat(events)
        .isEqualTo(IntStream.range(0, 30).mapToObj(i -> "closed k" + (29 - i)).toList());
  }

  @Test
  void everyOpenScopeIsListedAndCanBeEndedByTheIdInTheList() {
    Deque<Frame> frames = new ArrayDeque<>();
    for (int i = 0; i < 600; i++) {
      frames.push(scopes.open("request"));
    }
    assertThat(scopes.liveCount()).isEqualTo(600);
    scopes.live().forEach(live -> scopes.end(live.name(), live.id()));
    assertThat(scopes.live()).hasSize(600).allMatch(LiveScope::ended);
    frames.forEach(Frame::close);
    assertThat(scopes.live()).isEmpty();
  }

  @Test
  void anAliasDoesNotCloseItsInstanceBeforeThoseMadeFromIt() {
    try (Frame request = scopes.open("request")) {
      Part connection = part("request", "connection");
      part("request", "repository");
      scopes.get("request", "alias", () -> connection);
    }
    assertThat(events)
        .endsWith("closed repository", "closed connection")
        .containsOnlyOnce("closed connection");
  }

  @Test
  void aScopeClosesEvenWhereItsSourceFails() {
    scopes.register("tenant", () -> tenant.orElse(null).toLowerCase(Locale.ROOT));
    tenant.runWith("ACME", () -> part("tenant", "cache"));
    scopes.end("tenant", "acme");
    assertThat(events).containsExactly("made cache", "closed cache");
  }
}
