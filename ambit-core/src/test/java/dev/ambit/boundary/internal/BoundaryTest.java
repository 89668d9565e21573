package dev.ambit.boundary.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.testing.Logged;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BoundaryTest {
  static final ContextVar<String> MARK = ContextVar.named("mark");
  final Scopes scopes = Scopes.create();
  final RunningLifespan running = Lifespan.builder().bind(Scopes.CURRENT, scopes).build().start();
  final Boundary boundary = new Boundary(running);
  final List<String> events = new ArrayList<>();

  @Test
  void aListenerAddsToTheContextAndHearsOfFailureEndAndCloseInOrder() {
    Runnable stop =
        Boundary.listen(
            (work, origin) -> {
              work.whenFailed(failure -> events.add("failed " + failure.getMessage()));
              work.whenEnded(() -> events.add("ended " + MARK.get()));
              work.whenClosed(() -> events.add("closed with " + running.inFlight() + " in flight"));
              return work.context().with(MARK, work + " from " + origin);
            });
    UnitOfWork work = boundary.tryBegin("job", "a timer", state -> state);
    stop.run();

    work.context()
        .run(() -> scopes.get("request", "part", Object::new, part -> events.add("part closed")));
    assertThatThrownBy(
            () ->
                work.watching(
                    () -> {
                      throw new ArithmeticException("once");
                    }))
        .hasMessage("once");
    work.end(work.context());
    work.end(work.context());

    assertThat(events)
        .containsExactly(
            "failed once", "ended job from a timer", "part closed", "closed with 1 in flight");
    assertThat(running.inFlight()).isZero();
    assertThat(boundary.tryBegin("unheard").context().asMap()).doesNotContainKey(MARK);
  }

  @Test
  void aListenerOrActionThatThrowsIsLoggedAndTheWorkStillEnds() {
    Runnable stop =
        Boundary.listen(
            (work, origin) -> {
              work.whenEnded(
                  () -> {
                    throw new ArithmeticException("at the end");
                  });
              throw new ArithmeticException("at the start");
            });
    try (Logged logged = new Logged()) {
      UnitOfWork work = boundary.tryBegin("job");
      work.end(work.context());
      assertThat(logged.thrown())
          .extracting(Throwable::getMessage)
          .containsExactly("at the start", "at the end");
    } finally {
      stop.run();
    }
    assertThat(running.inFlight()).isZero();
  }

  @Test
  void workWhoseContextCannotBeMadeIsNotLeftInFlight() {
    assertThatThrownBy(
            () ->
                boundary.tryBegin(
                    "job",
                    null,
                    state -> {
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
    assertThat(running.inFlight()).isZero();
    assertThat(scopes.live()).isEmpty();
  }

  @Test
  void workEndsThoughABridgeRefusesItsLastContext() {
    Bridge<Object, Object> refusing =
        new Bridge<>() {
          @Override
          public Object capture() {
            return null;
          }

          @Override
          public Object install(Object state) {
            throw new ArithmeticException();
          }

          @Override
          public void restore(Object earlier) {}
        };
    UnitOfWork plain = boundary.tryBegin("job with nothing to clean up");
    UnitOfWork work = boundary.tryBegin("job");
    work.whenEnded(() -> {});
    Bridges.register(refusing);
    try (Logged logged = new Logged()) {
      plain.end(plain.context());
      assertThat(logged.thrown()).isEmpty();
      work.end(work.context());
      assertThat(logged.thrown()).hasSize(1);
    } finally {
      Bridges.unregister(refusing);
    }
    assertThat(running.inFlight()).isZero();
  }
}
