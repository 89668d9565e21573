package dev.ambit.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.UnboundVariableException;
import dev.ambit.scope.ScopeException;
import dev.ambit.scope.Scopes;
import dev.ambit.testing.Logged;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ObserverTest implements Observer {
  final ContextVar<String> v = ContextVar.named("v");
  final List<String> events = new CopyOnWriteArrayList<>();
  boolean framesWanted;

  @BeforeEach
  void register() {
    assertThat(Observers.register(this)).isTrue();
  }

  @AfterEach
  void unregister() {
    assertThat(Observers.unregister(this)).isTrue();
  }

  @Override
  public void bound(ContextVar<?> variable, Object value) {
    if (variable == v) {
      events.add("bound " + value);
    }
  }

  @Override
  public void lostContext(UnboundVariableException failure) {
    events.add("lost");
  }

  @Override
  public boolean wantsFrames() {
    return framesWanted;
  }

  @Override
  public void frameClosing(Throwable opened) {
    events.add("closing in " + v.get());
  }

  @Override
  public void frameFailing(Throwable failure) {
    events.add(failure.getMessage() + " in " + v.get());
  }

  @Override
  public void frameLeaked(String description, Throwable opened) {
    events.add("leaked " + description + (opened == null ? "" : ", with its stack"));
  }

  @Override
  public void componentMade(String scope, String name, Duration took) {
    assertThat(took).isBetween(Duration.ZERO, Duration.ofMinutes(3));
    events.add("made " + scope + " " + name);
  }

  @Override
  public void componentClosed(String scope, String name, Duration took, Throwable failure) {
    assertThat(took).isBetween(Duration.ZERO, Duration.ofMinutes(3));
    events.add("closed " + scope + " " + name + ": " + failure.getMessage());
  }

  static void fail() {
    throw new ArithmeticException("thrown");
  }

  @Test
  void aFailureIsSeenInEachFrameThatItLeavesWhileThatIsStillCurrent() {
    Context outer = Context.empty().with(v, "outer");
    assertThatThrownBy(() -> outer.run(() -> v.runWith("inner", ObserverTest::fail)))
        .hasMessage("thrown");
    assertThat(events).containsExactly("bound inner", "thrown in inner", "thrown in outer");
  }

  @Test
  void aFramesClosingIsSeenOnlyWhereFramesAreWanted() {
    v.bind("unwatched").close();
    framesWanted = true;
    v.bind("watched").close();
    assertThat(events).containsExactly("bound unwatched", "bound watched", "closing in watched");
  }

  @Test
  void leakedFramesAndStrandsAreSeenWithTheirStacks() {
    framesWanted = true;
    try (Logged logged = new Logged()) {
      Context.empty().run(() -> v.bind("left"));
      Context.empty().run(Context.empty().strand()::enter);
      assertThat(logged.messages()).hasSize(2);
    }
    assertThat(events)
        .containsExactly(
            "bound left",
            "leaked a frame that binds [v], with its stack",
            "leaked a strand's entry, with its stack");
  }

  @Test
  void onlyAFailedReadWithNoContextAtAllIsLostContext() {
    Context other = Context.empty().with(ContextVar.named("other"), 1);
    other.run(() -> assertThatThrownBy(v::get).isInstanceOf(UnboundVariableException.class));
    assertThat(events).isEmpty();
    assertThatThrownBy(v::get).isInstanceOf(UnboundVariableException.class);
    assertThat(events).containsExactly("lost");
  }

  @Test
  void componentsAreSeenMadeAndClosed() {
    Scopes scopes = Scopes.create();
    Frame request = scopes.open("request");
    scopes.<AutoCloseable>get("request", "pool", () -> ObserverTest::fail);
    assertThatThrownBy(request::close).isInstanceOf(ScopeException.class);
    assertThat(events).containsExactly("made request pool", "closed request pool: thrown");
  }

  @Test
  void anObserverThatThrowsIsLoggedAndTheWorkGoesOn() {
    Observer broken =
        new Observer() {
          @Override
          public void bound(ContextVar<?> variable, Object value) {
            fail();
          }
        };
    Observers.register(broken);
    try (Logged logged = new Logged()) {
      assertThat(v.callWith("a", v::get)).isEqualTo("a");
      assertThat(logged.thrown()).extracting(Throwable::getMessage).containsExactly("thrown");
    } finally {
      Observers.unregister(broken);
    }
  }
}
