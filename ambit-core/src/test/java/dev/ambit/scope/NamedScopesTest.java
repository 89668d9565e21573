package dev.ambit.scope;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ambit.Context;
import dev.ambit.scope.internal.LazyScope;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import org.junit.jupiter.api.Test;

class NamedScopesTest extends Scoped implements LazyScope {
  final NamedScopes sessions = NamedScopes.of(scopes, "session");
  Lease begun;

  @Override
  public Lease find() {
    return begun;
  }

  @Override
  public Lease begin() {
    begun = begun == null ? sessions.enter("a") : begun;
    return begun;
  }

  @Test
  void aLazyScopeBeginsWhenItIsUsedAndIsHeldFromThenOn() {
    Context request = sessions.activateIn(Context.empty(), this);
    request.call(scopes::hold).close();
    assertThat(scopes.live()).isEmpty();
    request.run(() -> part("session", "cart"));
    try (Hold hold = request.call(scopes::hold)) {
      assertThat(begun.isEnding()).isFalse();
      begun.end();
      assertThat(begun.isEnding()).isTrue();
      assertThat(events).containsExactly("made cart");
    }
    assertThat(events).containsExactly("made cart", "closed cart");
  }

  @Test
  void aLeaseIsReleasedOnceAndItsActionsFollowTheClosing() {
    Lease first = sessions.enter("a");
    Lease second = sessions.enter("a");
    first.activateIn(Context.empty()).run(() -> part("session", "cart"));
    first.afterClose(() -> events.add("one"));
    second.afterClose(() -> events.add("two"));
    first.close();
    first.end();
    assertThat(scopes.live())
        .extracting(live -> live.users() + " " + live.ended())
        .containsExactly("1 false");
    second.end();
    second.afterClose(() -> events.add("late"));
    assertThat(events).containsExactly("made cart", "closed cart", "one", "two", "late");
  }
}
