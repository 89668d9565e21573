package dev.ambit.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ambit.CleanThread;
import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lazy.Isolated;
import java.io.Closeable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class RegistryTest {
  final ContextVar<String> user = ContextVar.named("user");
  final ContextVar<Closeable> resource = ContextVar.named("resource");

  @Test
  void innerLevelsShadowOuterOnesAndEndingOneUnbindsAndClosesNothing() {
    AtomicBoolean closed = new AtomicBoolean();
    try (Frame outer = Registry.open()) {
      Registry registry = Registry.current();
      registry.register(user, "outer");
      try (Frame inner = Registry.open()) {
        registry.registerAll(
            Context.empty().with(user, "inner").with(resource, () -> closed.set(true)));
        assertThat(registry.depth()).isEqualTo(2);
        assertThat(resource.isBound()).isTrue();
        assertThat(Stacks.list(user)).containsExactly("outer", "inner");
      }
      assertThat(Stacks.list(user)).containsExactly("outer");
      assertThat(resource.isBound()).isFalse();
    }
    assertThat(closed).isFalse();
  }

  @Test
  void registeringTwiceAtOneLevelReplaces() {
    try (Frame level = Registry.open()) {
      Registry registry = Registry.current();
      assertThat(registry.replace(user, "first")).isNull();
      registry.register(user, "second");
      Stacks.push(user, "pushed");
      assertThat(registry.replace(user, "third")).isEqualTo("second");
      assertThat(Stacks.list(user)).containsExactly("pushed", "third");
    }
  }

  @Test
  void aRegistryRefusesWorkOutsideItsOwnLevels() {
    assertThatIllegalStateException()
        .isThrownBy(Registry::current)
        .withMessageContaining("Registry.open()");
    Registry kept = Registry.openIn(Context.empty()).call(Registry::current);
    try (Frame level = Registry.open()) {
      assertThatIllegalStateException()
          .isThrownBy(() -> kept.register(user, "x"))
          .withMessageContaining("another request");
      assertThat(user.isBound()).isFalse();
    }
  }

  @Test
  void pushAndPopNeedNoRegistryAndLeaveTheThreadIdle() {
    Stacks.push(user, "one");
    Stacks.push(user, null);
    assertThat(Stacks.list(user)).containsExactly("one", null);
    assertThat(Stacks.pop(user)).isNull();
    assertThat(user.get()).isEqualTo("one");
    Stacks.pop(user, user.get());
    assertThatIllegalStateException()
        .isThrownBy(() -> Stacks.pop(user))
        .withMessageContaining("it is not bound");
  }

  @Test
  void popRefusesAMismatchAndAPlainBindingWithoutChangingAnything() {
    user.runWith(
        "bound",
        () -> {
          Stacks.push(user, "pushed");
          assertThatIllegalStateException()
              .isThrownBy(() -> Stacks.pop(user, "bound"))
              .withMessageContaining("'user'")
              .withMessageNotContaining("bound");
          user.runWith(
              "over",
              () -> assertThat(Stacks.list(user)).containsExactly("bound", "pushed", "over"));
          assertThat(Stacks.pop(user)).isEqualTo("pushed");
          assertThatIllegalStateException()
              .isThrownBy(() -> Stacks.pop(user))
              .withMessageContaining("runWith");
          assertThat(user.get()).isEqualTo("bound");
        });
  }

  @Test
  void aStreamedBodyKeepsItsRegistrationsAfterTheLevelHasEnded() {
    Stream<String> body;
    try (Frame level = Registry.open()) {
      Registry.current().register(user, "ada");
      body = Isolated.stream(Stream.generate(user::get));
    }
    assertThat(body.limit(2)).containsExactly("ada", "ada");
  }
}
