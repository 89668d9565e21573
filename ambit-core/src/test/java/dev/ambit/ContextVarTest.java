package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ambit.testing.Threads;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ContextVarTest {
  final ContextVar<String> tenant = ContextVar.named("tenant");
  final ContextVar<String> colour = ContextVar.withDefault("colour", "grey");

  @Test
  void variablesOfOneNameAreDistinct() {
    ContextVar<String> twin = ContextVar.named("tenant");
    tenant.runWith("acme", () -> assertThat(twin.isBound()).isFalse());
    assertThat(twin).isNotEqualTo(tenant);
  }

  @Test
  void aReadTriesTheBindingThenTheFallbackThenTheDefault() {
    assertThat(colour.callWith("red", () -> colour.orElse("blue"))).isEqualTo("red");
    assertThat(colour.orElse("blue")).isEqualTo("blue");
    assertThat(colour.orElse(null)).isNull();
    assertThat(colour.get()).isEqualTo("grey");
  }

  @Test
  void aDefaultIsNotABinding() {
    assertThat(colour.isBound()).isFalse();
    assertThat(Context.capture().asMap()).isEmpty();
  }

  @Test
  void nullIsAValueLikeAnyOther() {
    colour.runWith(
        null,
        () -> {
          assertThat(colour.get()).isNull();
          assertThat(colour.orElse("blue")).isNull();
          assertThat(Context.capture().asMap()).containsEntry(colour, null);
          colour.reset(colour.set("red"));
          assertThat(colour.isBound()).isTrue();
        });
    assertThat(ContextVar.<String>withDefault("none", null).get()).isNull();
  }

  @Test
  void removeLastsUntilTheFrameEnds() {
    tenant.runWith(
        "acme",
        () -> {
          colour.runWith(
              "red",
              () -> {
                tenant.remove();
                assertThat(tenant.isBound()).isFalse();
              });
          assertThat(tenant.get()).isEqualTo("acme");
        });
  }

  @Test
  void aReadWithNoContextBlamesTheExecutor() {
    assertThat(Threads.callElsewhere(() -> catchThrowable(tenant::get)))
        .isInstanceOf(NoSuchElementException.class)
        .hasMessage(
            """
            'tenant' is not bound on thread elsewhere, which has no context at all.
            If this is a task, it probably came from an executor that does not carry context: \
            wrap that with ContextExecutors.wrap(...).
            Otherwise bind the variable first, with runWith(value, ...).""");
  }

  @Test
  void aReadInAnEmptyContextBlamesTheSubmitter() {
    assertThat(Threads.callElsewhere(Context.empty().wrap(() -> catchThrowable(tenant::get))))
        .hasMessage(
            """
            'tenant' is not bound on thread elsewhere, whose context is empty.
            The work is detached, or was handed over by a thread that had nothing bound.
            Bind the variable with runWith(value, ...) before the work is handed over.""");
  }

  @Test
  void aReadInAnotherContextListsItsNamesAndNoValues() {
    Context context = Context.empty().with(colour, "red").with(ContextVar.secret("key"), "hunter2");
    assertThat(Threads.callElsewhere(context.wrap(() -> catchThrowable(tenant::get))))
        .hasMessage(
            """
            'tenant' is not bound on thread elsewhere, whose context binds only [colour, key].
            Bind it with runWith(value, ...) before this point, or read it with orElse(...).""");
  }

  @Test
  void onlySecretVariablesSaySo() {
    assertThat(ContextVar.secret("key").isSecret()).isTrue();
    assertThat(tenant.isSecret()).isFalse();
    assertThat(colour.isSecret()).isFalse();
  }

  @Test
  void aVariableNeedsAName() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ContextVar.named(" "))
        .withMessageContaining("blank");
    assertThatNullPointerException().isThrownBy(() -> ContextVar.named(null)).withMessage("name");
  }

  @Test
  void aNullDefaultIsADefault() {
    assertThat(ContextVar.withDefault("a", null).hasDefault()).isTrue();
    assertThat(ContextVar.named("b").hasDefault()).isFalse();
  }

  @Test
  void aReadSaysWhenAnotherVariableOfItsNameIsBound() {
    ContextVar.named("twin")
        .runWith(
            1,
            () ->
                assertThatThrownBy(ContextVar.named("twin")::get)
                    .hasMessageEndingWith(
                        "Another variable of that name is bound. Variables compare by identity, so share one in a static final field."));
  }
}
