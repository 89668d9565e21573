package dev.ambit.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ambit.Frame;
import dev.ambit.scope.ScopeException;
import dev.ambit.testing.Logged;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Scope;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class FailuresTest {
  static class Broken {
    Broken() {
      throw new ArithmeticException("own");
    }
  }

  record Middle(Broken broken) {}

  record Top(Middle middle) {}

  @Test
  void aConstructorsExceptionKeepsItsTypeAndSaysWhoAsked() {
    Throwable failure =
        catchThrowable(Container.builder().add(Top.class, Middle.class, Broken.class)::build);
    assertThat(failure).isExactlyInstanceOf(ArithmeticException.class).hasMessage("own");
    assertThat(failure.getSuppressed())
        .singleElement()
        .extracting(Throwable::getMessage)
        .isEqualTo("While making Broken, from class Broken. Asked for by: Top -> Middle -> Broken");
  }

  @Scope("request")
  record Foreign() {}

  @Scope(scopeName = "request")
  @Component(scope = "request")
  record Agreeing() {}

  @Test
  void springsScopeIsRefusedUnlessItAgrees() {
    assertThatThrownBy(Container.builder().add(Foreign.class, Agreeing.class)::build)
        .hasMessageContainingAll("1 wiring error", "Foreign has the scope annotation @Scope");
  }

  @Component(scope = "request")
  static class Socket implements AutoCloseable {
    volatile boolean closed;

    @Override
    public void close() {
      closed = true;
    }
  }

  @Component(scope = "request")
  record Writer(Socket socket, CompletableFuture<?> flushed) {
    @PreDestroy
    CompletionStage<?> flush() {
      return flushed.minimalCompletionStage();
    }
  }

  final CompletableFuture<Object> flushed = new CompletableFuture<>();

  @Factory
  static class Flushes {
    static volatile CompletableFuture<?> next;

    @Provides
    CompletableFuture<?> flushed() {
      return next;
    }
  }

  Socket request() {
    Flushes.next = flushed;
    Container container =
        Container.builder().add(Socket.class, Writer.class, Flushes.class).build();
    try (Frame request = container.scopes().open("request")) {
      return container.get(Writer.class).socket;
    }
  }

  @Test
  void aStageIsWaitedForAndItsFailureReported() {
    CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS)
        .execute(() -> flushed.completeExceptionally(new ArithmeticException("late")));
    assertThatThrownBy(this::request)
        .isInstanceOf(ScopeException.class)
        .hasMessageContainingAll("Writer", "late");
  }

  @Test
  void anEventLoopDoesNotWaitAndTheOrderIsKept() {
    try (Logged logged = new Logged()) {
      Socket socket =
          Mono.fromSupplier(this::request)
              .subscribeOn(Schedulers.parallel())
              .block(Duration.ofSeconds(5));
      assertThat(socket.closed).isFalse();
      flushed.completeExceptionally(new ArithmeticException("late"));
      await().until(() -> socket.closed);
      assertThat(logged.thrown()).singleElement().isInstanceOf(ArithmeticException.class);
    }
  }
}
