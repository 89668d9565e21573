package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.testing.Threads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class TokenTest {
  final ContextVar<String> user = ContextVar.named("user");

  @Test
  void resetPutsBackTheEarlierBindingOrUnbinds() {
    Token<String> first = user.set("ada");
    user.reset(user.set("bob"));
    assertThat(user.get()).isEqualTo("ada");
    user.reset(first);
    assertThat(user.isBound()).isFalse();
  }

  @Test
  void tokensMayBeResetInAnyOrderEvenAcrossAnIdleSpell() {
    Token<String> first = user.set("ada");
    Token<String> second = user.set("bob");
    user.reset(first);
    assertThat(user.isBound()).isFalse();
    System.gc();
    user.reset(second);
    assertThat(user.get()).isEqualTo("ada");
    user.remove();
  }

  @Test
  void aSpentTokenIsRefused() {
    Token<String> token = user.set("ada");
    user.reset(token);
    assertThatIllegalStateException()
        .isThrownBy(() -> user.reset(token))
        .withMessage("This token for 'user' is already spent. Each set(...) can be reset once.");
  }

  @Test
  void anotherVariablesTokenIsRefusedAndNotSpent() {
    ContextVar<String> other = ContextVar.named("other");
    Token<String> token = user.set("ada");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> other.reset(token))
        .withMessageStartingWith(
            "'other' cannot be reset with a token from another variable, 'user'.");
    assertThat(user.get()).isEqualTo("ada");
    user.reset(token);
  }

  @Test
  void aTokenIsRefusedInAnotherFrameStrandOrThreadAndStillWorksAtHome() {
    Token<String> token = user.set("ada");
    Runnable refused =
        () -> {
          assertThatIllegalStateException()
              .isThrownBy(() -> user.reset(token))
              .withMessageContaining("another frame, strand or thread");
          assertThat(user.get()).isEqualTo("ada");
        };
    Context same = Context.capture();
    same.run(refused);
    same.strand().run(refused);
    Threads.runElsewhere(same.wrap(refused));
    try (Frame frame = same.enter()) {
      refused.run();
    }
    user.reset(token);
    assertThat(user.isBound()).isFalse();
  }

  @Test
  void aTokenFromOneRunIsRefusedInTheNextRunOfTheSameContext() {
    Context context = Context.empty().with(user, "ada");
    Token<String> token = context.call(() -> user.set("bob"));
    context.run(
        () -> {
          user.set("cy");
          assertThatIllegalStateException().isThrownBy(() -> user.reset(token));
          assertThat(user.get()).isEqualTo("cy");
        });
  }

  @Test
  void aStrandsTokenOutlivesAnEntry() {
    Strand strand = Context.empty().strand();
    Token<String> token = strand.call(() -> user.set("ada"));
    Threads.runElsewhere(() -> strand.run(() -> user.reset(token)));
    assertThat(strand.snapshot()).isEqualTo(Context.empty());
  }

  @Test
  void aTokenGivesItsVariableAndTheEarlierValue() {
    ContextVar<String> colour = ContextVar.withDefault("colour", "black");
    Token<String> first = colour.set(null);
    Token<String> second = colour.set("red");
    colour.reset(second);
    colour.reset(first);
    assertThat(first.variable()).isSameAs(colour);
    assertThat(first.hasEarlierValue()).isFalse();
    assertThatThrownBy(first::earlierValue).hasMessageContaining("'colour' was not bound");
    assertThat(second.hasEarlierValue()).isTrue();
    assertThat(second.earlierValue()).isNull();
  }
}
