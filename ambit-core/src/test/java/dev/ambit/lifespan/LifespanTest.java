package dev.ambit.lifespan;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.testing.Logged;
import dev.ambit.testing.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class LifespanTest {
  final ContextVar<Resource> a = ContextVar.named("a");
  final ContextVar<Resource> b = ContextVar.named("b");
  final ContextVar<Resource> c = ContextVar.named("c");
  final ContextVar<String> text = ContextVar.named("text");
  final List<String> events = new CopyOnWriteArrayList<>();

  final class Resource implements AutoCloseable {
    final String name;
    int uses;

    Resource(String name) {
      this.name = name;
      events.add("open " + name);
    }

    @Override
    public void close() throws IOException {
      events.add("close " + name);
      if (name.startsWith("bad")) {
        throw new IOException(name);
      }
    }
  }

  Lifespan.Builder opening(ContextVar<Resource> variable) {
    return Lifespan.builder().open(variable, () -> new Resource(variable.name()));
  }

  @Test
  void stepsStartInOrderSeeEarlierStateAndStopInReverse() {
    opening(a)
        .onStop(() -> events.add("stop with " + Context.capture()))
        .open(
            b,
            () -> new Resource("b on " + a.get().name),
            value -> events.add("closer for " + value.name))
        .onStart(() -> events.add("start with " + Context.capture()))
        .build()
        .start()
        .close();
    assertThat(events)
        .containsExactly(
            "open a",
            "open b on a",
            "start with Context[a, b]",
            "closer for b on a",
            "stop with Context[a]",
            "close a");
  }

  @Test
  void eachStartHasItsOwnStateAndNothingOfItsStarter() {
    Lifespan lifespan = opening(a).build();
    try (RunningLifespan one = text.callWith("starter", lifespan::start);
        RunningLifespan two = lifespan.start()) {
      assertThat(one.call(a::get)).isNotSameAs(two.call(a::get));
      assertThat(one.state().asMap()).containsOnlyKeys(a);
    }
  }

  @Test
  void rebindingStaysInARequestWhileAChangeInsideAnObjectIsShared() {
    try (RunningLifespan running = opening(a).onStart(() -> text.set("startup")).build().start()) {
      running.run(
          () -> {
            a.get().uses++;
            text.set("first request");
          });
      b.runWith(
          null,
          () ->
              running.run(
                  () -> {
                    assertThat(a.get().uses).isEqualTo(1);
                    assertThat(text.get()).isEqualTo("startup");
                    assertThat(b.isBound()).isFalse();
                  }));
    }
  }

  @Test
  void aBoundValueIsNotClosed() {
    Lifespan.builder().bind(a, new Resource("shared")).build().start().close();
    assertThat(events).containsExactly("open shared");
  }

  @Test
  void aFailedStartupKeepsItsCauseAndClosesInReverse() {
    Error cause = new NoClassDefFoundError("driver");
    Lifespan lifespan =
        opening(a)
            .open(b, () -> new Resource("bad b"))
            .open(
                c,
                () -> {
                  throw cause;
                })
            .onStart(() -> events.add("never"))
            .build();
    Throwable thrown = catchThrowable(lifespan::start);
    assertThat(thrown)
        .isInstanceOf(LifespanException.class)
        .hasMessage(
            "Startup failed at step 3 ('c'): java.lang.NoClassDefFoundError: driver. What had been opened is closed again.")
        .cause()
        .isSameAs(cause);
    assertThat(thrown.getSuppressed()).extracting(Throwable::getMessage).containsExactly("bad b");
    assertThat(events).containsExactly("open a", "open bad b", "close bad b", "close a");
  }

  @Test
  void shutdownCarriesOnPastFailuresAndReportsThemAll() {
    RunningLifespan running =
        opening(a)
            .open(b, () -> new Resource("bad b"))
            .open(c, () -> new Resource("bad c"))
            .build()
            .start();
    Throwable thrown = catchThrowable(running::close);
    assertThat(thrown)
        .hasMessage(
            """
        Shutdown finished, but not everything closed cleanly:
          1) step 3 ('c'): java.io.IOException: bad c
          2) step 2 ('b'): java.io.IOException: bad b""")
        .hasRootCauseMessage("bad c");
    assertThat(thrown.getSuppressed()).hasSize(1);
    assertThat(events).endsWith("close bad c", "close bad b", "close a");
  }

  @Test
  void shutdownAdmitsNobodyAndWaitsForRequestsInFlight() {
    RunningLifespan running = opening(a).build().start();
    Admission ended = running.tryAdmit().orElseThrow();
    Admission inFlight = running.tryAdmit().orElseThrow();
    ended.close();
    ended.close();
    Future<?> closing = beginClosing(running);
    assertThatThrownBy(() -> running.run(() -> {}))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("shutdown has begun");
    assertThat(running.inFlight()).isEqualTo(1);
    events.add("request ends");
    inFlight.close();
    Threads.resultOf(closing);
    assertThat(events).containsExactly("open a", "request ends", "close a");
  }

  @Test
  void shutdownGivesUpWaitingAfterTheGracePeriod() {
    RunningLifespan running = opening(a).gracePeriod(Duration.ofMillis(10)).build().start();
    try (Logged logged = new Logged();
        Admission stuck = running.tryAdmit().orElseThrow()) {
      running.close();
      assertThat(logged.messages())
          .singleElement()
          .asString()
          .contains("1 request(s) still in flight");
    }
    assertThat(events).endsWith("close a");
  }

  @Test
  void anInterruptCutsTheWaitShortButNotTheClosing() {
    RunningLifespan running =
        opening(a)
            .onStop(() -> Thread.sleep(1))
            .gracePeriod(Duration.ofSeconds(Long.MAX_VALUE))
            .build()
            .start();
    try (Logged logged = new Logged();
        Admission stuck = running.tryAdmit().orElseThrow()) {
      Thread.currentThread().interrupt();
      running.close();
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(events).endsWith("close a");
  }

  @Test
  void shutdownHappensOnceAndEveryCallerSeesItFinished() {
    AtomicReference<RunningLifespan> running = new AtomicReference<>();
    running.set(opening(a).onStop(() -> running.get().close()).build().start());
    assertThat(
            Threads.race(
                8,
                number -> {
                  running.get().close();
                  return List.copyOf(events);
                }))
        .containsOnly(List.of("open a", "close a"));
  }

  @Test
  void anExecutorIsShutDownAndInterruptedIfItOutstaysTheGracePeriod() throws Exception {
    ContextVar<ExecutorService> pool = ContextVar.named("pool");
    RunningLifespan running =
        Lifespan.builder()
            .open(pool, Executors::newCachedThreadPool)
            .gracePeriod(Duration.ofMillis(10))
            .build()
            .start();
    Future<?> stuck =
        running.call(() -> pool.get().submit(() -> new CountDownLatch(1).await(1, HOURS)));
    try (Logged logged = new Logged()) {
      running.close();
      assertThat(logged.messages()).singleElement().asString().contains("still busy");
    }
    assertThatThrownBy(stuck::get).hasCauseInstanceOf(InterruptedException.class);
  }

  @Test
  void aMountedLifespanSeesItsParentAddsItsOwnAndStopsFirst() {
    RunningLifespan parent = opening(a).build().start();
    RunningLifespan child =
        parent.mount(
            Lifespan.builder().open(b, () -> new Resource("b on " + a.get().name)).build());
    assertThat(child.call(Context::capture).asMap()).containsOnlyKeys(a, b);
    assertThat(parent.call(b::isBound)).isFalse();
    Admission inChild = child.tryAdmit().orElseThrow();
    Future<?> closing = beginClosing(parent);
    assertThat(child.tryAdmit()).isEmpty();
    events.add("request ends");
    inChild.close();
    Threads.resultOf(closing);
    assertThat(events)
        .containsExactly("open a", "open b on a", "request ends", "close b on a", "close a");
    assertThatIllegalStateException().isThrownBy(() -> parent.mount(opening(c).build()));
  }

  @Test
  void aMountedLifespanStopsAloneAndOnlyOnce() {
    try (RunningLifespan parent = opening(a).build().start()) {
      RunningLifespan child = parent.mount(opening(b).build());
      child.close();
      assertThat(child.tryAdmit()).isEmpty();
      assertThat(parent.inFlight()).isZero();
      assertThat(parent.call(a::isBound)).isTrue();
    }
    assertThat(events).containsExactly("open a", "open b", "close b", "close a");
  }

  @Test
  void aPartThatTwoIncludedLifespansShareStartsOnce() {
    Lifespan shared = opening(a).build();
    Lifespan left = Lifespan.builder().include(shared).open(b, () -> new Resource("b")).build();
    Lifespan.builder()
        .include(left)
        .include(shared)
        .include(opening(c).build())
        .build()
        .start()
        .close();
    assertThat(events)
        .containsExactly("open a", "open b", "open c", "close c", "close b", "close a");
  }

  @Test
  void theBuilderFailsAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> opening(a).include(opening(a).build()))
        .withMessageStartingWith("'a' is bound twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> opening(a).gracePeriod(Duration.ofSeconds(-1)))
        .withMessageContaining("negative");
  }

  /** Returns once the closing thread is waiting for requests. */
  private static Future<?> beginClosing(RunningLifespan running) {
    FutureTask<?> closing = new FutureTask<>(running::close, null);
    Thread thread = new Thread(closing);
    thread.start();
    await().until(() -> thread.getState() == Thread.State.TIMED_WAITING);
    return closing;
  }

  @Test
  void aMountDuringTheDrainIsRefusedRatherThanHoldingItUp() {
    RunningLifespan running = opening(a).gracePeriod(Duration.ofHours(1)).build().start();
    Future<?> closing;
    try (Admission inFlight = running.tryAdmit().orElseThrow()) {
      closing = beginClosing(running);
      assertThatIllegalStateException().isThrownBy(() -> running.mount(opening(b).build()));
    }
    Threads.resultOf(closing);
  }
}
