package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.testing.Logged;
import org.junit.jupiter.api.Test;

class AdmittedRequestTest extends Scoped {
  final RunningLifespan running = Lifespan.builder().bind(Scopes.CURRENT, scopes).build().start();

  AdmittedRequest admit() {
    return AdmittedRequest.tryAdmit(running, "GET /a").orElseThrow();
  }

  @Test
  void aRequestStaysInFlightUntilItsScopeHasClosed() {
    AdmittedRequest request = admit();
    request.context().run(() -> part("request", "work"));
    Hold hold = request.context().call(scopes::hold);
    request.end(request.context());
    request.end(request.context());
    assertThat(scopes.live()).extracting(live -> live.id().toString()).containsExactly("GET /a");
    assertThat(running.inFlight()).isEqualTo(1);
    hold.close();
    assertThat(events).containsExactly("made work", "closed work");
    assertThat(running.inFlight()).isZero();
  }

  @Test
  void componentsCloseInTheLastContextAndAFailureIsLogged() {
    ContextVar<String> user = ContextVar.named("user");
    AdmittedRequest request = admit();
    request
        .context()
        .run(
            () ->
                part(
                    "request",
                    "work",
                    () -> {
                      throw new ArithmeticException(user.get());
                    }));
    try (Logged logged = new Logged()) {
      request.end(request.context().with(user, "ada"));
      assertThat(logged.thrown())
          .singleElement()
          .extracting(Throwable::getCause)
          .hasFieldOrPropertyWithValue("message", "ada");
    }
    assertThat(running.inFlight()).isZero();
  }

  @Test
  void aLifespanWithNoScopesStillCountsItsRequests() {
    RunningLifespan bare = Lifespan.builder().build().start();
    AdmittedRequest request = AdmittedRequest.tryAdmit(bare, "a").orElseThrow();
    assertThat(bare.inFlight()).isEqualTo(1);
    request.end(request.context());
    assertThat(bare.inFlight()).isZero();
  }

  @Test
  void noneIsAdmittedOnceTheScopesOrTheLifespanAreShutDown() {
    scopes.close();
    assertThat(AdmittedRequest.tryAdmit(running, "a")).isEmpty();
    assertThat(running.inFlight()).isZero();
    RunningLifespan stopped = Lifespan.builder().build().start();
    stopped.close();
    assertThat(AdmittedRequest.tryAdmit(stopped, "a")).isEmpty();
  }
}
