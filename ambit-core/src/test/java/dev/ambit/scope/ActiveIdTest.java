package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import org.junit.jupiter.api.Test;

class ActiveIdTest {
  @Test
  void theActiveScopeGivesItsIdAndAskingBeginsNone() {
    ContextVar<String> tenant = ContextVar.named("tenant");
    Scopes scopes = Scopes.create().register("tenant", tenant::get);
    assertThat(scopes.activeId("tenant")).isEmpty();
    assertThat(tenant.callWith("acme", () -> scopes.activeId("tenant"))).contains("acme");
    assertThat(scopes.liveCount()).isZero();
    try (Frame outer = scopes.enter("session", 1);
        Frame inner = scopes.enter("session", 2)) {
      assertThat(scopes.activeId("session")).contains(2);
    }
    Context late;
    try (Frame request = scopes.open("request")) {
      late = Context.capture();
      assertThat(scopes.live())
          .map(LiveScope::id)
          .contains(scopes.activeId("request").orElseThrow());
    }
    late.run(() -> assertThat(scopes.activeId("request")).isEmpty());
  }
}
