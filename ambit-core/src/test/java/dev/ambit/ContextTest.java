package dev.ambit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CleanThread.class)
class ContextTest {
  final ContextVar<String> a = ContextVar.named("a");
  final ContextVar<String> b = ContextVar.named("b");
  final Context context = Context.empty().with(a, "one");

  @Test
  void anEnteredContextReplacesTheThreadsOwn() {
    b.runWith("leftover", () -> assertThat(context.call(Context::capture)).isEqualTo(context));
  }

  @Test
  void aContextThatIsReadOftenGivesTheSameAnswersAndSoDoThoseMadeFromIt() {
    List<ContextVar<Integer>> variables = new ArrayList<>();
    Context large = Context.empty();
    for (int i = 0; i < 400; i++) {
      variables.add(ContextVar.withDefault("v" + i, -1));
      large = i % 3 == 0 ? large : large.with(variables.get(i), i);
    }
    for (int round = 0; round < 3; round++) {
      for (int i = 0; i < 400; i++) {
        ContextVar<Integer> variable = variables.get(i);
        assertThat(large.call(variable::get)).isEqualTo(i % 3 == 0 ? -1 : i);
        assertThat(large.call(() -> variable.callWith(-2, variable::get))).isEqualTo(-2);
        assertThat(large.with(variable, -3).call(variable::get)).isEqualTo(-3);
        assertThat(large.without(variable).call(variable::get)).isEqualTo(-1);
      }
    }
  }

  @Test
  void aNewThreadStartsEmpty() {
    assertThat(context.call(() -> Threads.callElsewhere(Context::capture)).asMap()).isEmpty();
  }

  @Test
  void aCaptureDoesNotSeeLaterWrites() {
    context.run(
        () -> {
          Context captured = Context.capture();
          a.set("two");
          assertThat(captured.call(a::get)).isEqualTo("one");
        });
  }

  @Test
  void contextsWithEqualBindingsAreEqualHoweverTheyWereMade() {
    Context one = context.with(b, "two");
    Context other =
        Context.empty().with(b, "x").with(a, "ONE".toLowerCase(Locale.ROOT)).with(b, "two");
    assertThat(one).isEqualTo(other).hasSameHashCodeAs(other).isNotEqualTo(context);
    assertThat(one.without(a).without(b)).isEqualTo(Context.empty());
    assertThat(context.with(b, null)).isNotEqualTo(context);
  }

  @Test
  void textGivesNamesAndNeverValues() {
    Context both = context.with(b, "two");
    assertThat(both).hasToString("Context[a, b]");
    assertThat(both.asMap()).hasToString("[a, b]");
    assertThat(both.strand()).hasToString("Strand[a, b]");
    assertThat(ContextVar.withDefault("c", "three")).hasToString("ContextVar[c]");
    assertThat(both.call(() -> a.set("four"))).hasToString("Token[a]");
  }

  @Test
  void theMapViewIsReadOnly() {
    Map<ContextVar<?>, Object> map = context.asMap();
    assertThatThrownBy(map::clear).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> map.remove(b)).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> map.entrySet().iterator().next().setValue("x"))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void everyWrapperRunsInTheContextAndDropsItsWrites() throws Exception {
    List<String> seen = new ArrayList<>();
    Function<String, String> look =
        arguments -> {
          String value = a.get() + arguments;
          seen.add(value);
          a.set("dropped");
          return value;
        };
    Runnable runnable = () -> assertThat(look.apply("")).isNotNull();
    context.wrap(runnable).run();
    assertThat(context.wrap(() -> look.apply("")).call()).isEqualTo("one");
    assertThat(context.wrapSupplier(() -> look.apply("")).get()).isEqualTo("one");
    assertThat(context.wrapFunction(look).apply("1")).isEqualTo("one1");
    assertThat(context.wrapBiFunction((String x, String y) -> look.apply(x + y)).apply("1", "2"))
        .isEqualTo("one12");
    assertThat(context.wrapPredicate((String x) -> look.apply(x).isEmpty()).test("3")).isFalse();
    context.wrapConsumer((String x) -> assertThat(look.apply(x)).isNotNull()).accept("4");
    context
        .wrapBiConsumer((String x, String y) -> assertThat(look.apply(x + y)).isNotNull())
        .accept("5", "6");
    assertThat(seen).containsExactly("one", "one", "one", "one1", "one12", "one3", "one4", "one56");
  }

  @Test
  void theViewAndTheHashCodeTellContextsApart() {
    ContextVar<String> only = ContextVar.named("only");
    Context bound = Context.empty().with(only, "x");
    assertThat(bound.asMap().isEmpty()).isFalse();
    assertThat(bound.asMap().containsKey(ContextVar.named("only"))).isFalse();
    assertThat(bound.hashCode()).isEqualTo(Map.of(only, "x").hashCode());
    assertThat(bound.wrapPredicate((String x) -> x.equals(only.get())).test("x")).isTrue();
  }
}
