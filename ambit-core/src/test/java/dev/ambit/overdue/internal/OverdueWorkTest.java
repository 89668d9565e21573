package dev.ambit.overdue.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Logged;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OverdueWorkTest {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");
  final Logged log = new Logged();
  final Runnable stop = OverdueWork.watch(Duration.ofMillis(100));
  final RunningLifespan lifespan = Lifespan.builder().build().start();

  @AfterEach
  void close() {
    stop.run();
    lifespan.close();
    log.close();
  }

  Runnable handedOverBy(String request, Runnable task) {
    return new Boundary(lifespan)
        .enter(request)
        .callAndClose(() -> TENANT.callWith("acme", () -> Context.capture().wrap(task)));
  }

  @Test
  void aThreadThatStaysIsReportedOnceWithNoValues() throws InterruptedException {
    CompletableFuture<Void> end = new CompletableFuture<>();
    Thread loop = new Thread(handedOverBy("GET /a\nb", end::join), "loop");
    loop.start();
    await().until(() -> !log.messages().isEmpty());
    Thread.sleep(200);
    end.complete(null);
    loop.join();
    assertThat(log.messages())
        .singleElement()
        .asString()
        .contains(
            "The thread 'loop' still carries the request 'GET /a?b'",
            "OverdueWorkTest.lambda$handedOverBy$",
            "on the thread 'main'")
        .doesNotContain("acme");
  }

  @Test
  void aCallbackThatKeepsComingBackIsReportedOnce() throws InterruptedException {
    Runnable subscriber = handedOverBy("GET /subscribe", () -> {});
    Thread.sleep(300);
    assertThat(log.messages()).isEmpty();
    subscriber.run();
    subscriber.run();
    assertThat(log.messages()).singleElement().asString().contains("GET /subscribe");
  }

  @Test
  void oneLineIsReportedForOnlyAFewRequests() throws InterruptedException {
    List<Runnable> late = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      late.add(handedOverBy("GET /" + i, () -> {}));
    }
    Thread.sleep(150);
    late.forEach(Runnable::run);
    assertThat(log.messages()).hasSize(5);
  }

  @Test
  void aLongRequestIsNotOverdue() {
    lifespan.run(
        () ->
            Context.capture()
                .run(() -> java.util.concurrent.locks.LockSupport.parkNanos(300_000_000)));
    assertThat(log.messages()).isEmpty();
  }

  @Test
  void onceStoppedItLeavesNoMarkAndNoThread() {
    lifespan.run(() -> assertThat(Context.capture().asMap()).hasSize(1));
    stop.run();
    lifespan.run(() -> assertThat(Context.capture().asMap()).isEmpty());
    await()
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().equals("ambit-overdue-work")));
  }

  @Test
  void theWaitMustBePositive() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> OverdueWork.watch(Duration.ZERO))
        .withMessageContaining("ambit.report-after");
  }
}
