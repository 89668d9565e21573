package dev.ambit.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.Frame;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CollectionsTest {
  interface Rule {}

  @Named("b")
  record Second() implements Rule {}

  record First() implements Rule {}

  @Component(scope = "request")
  record Scoped() implements Rule {}

  record All(List<Rule> rules, @Named("b") List<? extends Rule> named, List<Runnable> none)
      implements Rule {}

  record Maybe(Optional<Rule> rule) {}

  record Later(
      Provider<List<Rule>> whole, List<Provider<Rule>> each, Optional<Provider<Scoped>> one) {}

  static class Holder<T> {
    @Inject T value;
  }

  static class OfFirst extends Holder<First> {}

  @Factory
  static class Lists {
    @Provides
    List<Rule> rules() {
      return List.of();
    }
  }

  @Test
  void aListHasEveryOtherComponentInTheOrderTheyWereAdded() {
    assertThat(Container.builder().add(All.class, Second.class, First.class).build().get(All.class))
        .isEqualTo(new All(List.of(new Second(), new First()), List.of(new Second()), List.of()));
    assertThat(
            Container.builder()
                .add(All.class, First.class, Lists.class)
                .build()
                .get(All.class)
                .rules)
        .isEmpty();
  }

  @Test
  void anOptionalMayBeAbsentButNotAmbiguous() {
    assertThat(Container.builder().add(Maybe.class).build().get(Maybe.class).rule).isEmpty();
    assertThat(Container.builder().add(Maybe.class, First.class).build().get(Maybe.class).rule)
        .contains(new First());
    assertThatThrownBy(Container.builder().add(Maybe.class, First.class, Scoped.class)::build)
        .hasMessageContaining("Rule has more than one source");
  }

  @Test
  void bothAreCheckedForCapturesAndAProviderMendsThat() {
    for (Class<?> keeper : List.of(All.class, Maybe.class)) {
      assertThatThrownBy(Container.builder().add(keeper, Scoped.class)::build)
          .hasMessageContaining("would keep Scoped (request)");
    }
    try (Container container = Container.builder().add(Later.class, Scoped.class).build();
        Frame request = container.scopes().open("request")) {
      Later later = container.get(Later.class);
      assertThat(
              List.of(
                  later.whole.get().get(0), later.each.get(0).get(), later.one.orElseThrow().get()))
          .allMatch(rule -> rule == container.get(Scoped.class));
    }
  }

  @Test
  void aSuperclassesTypeVariableIsResolved() {
    assertThat(Container.builder().add(OfFirst.class, First.class).build().get(OfFirst.class).value)
        .isEqualTo(new First());
  }

  interface Handler<T> {}

  static class Base<X> implements Handler<X> {}

  static class OfNumbers extends Base<Integer> {}

  static class OfText implements Handler<String> {}

  static class Table<X> {
    @Inject List<Handler<X>> exact;
    @Inject Optional<Handler<X>> one;
    @Inject List<Handler<? extends Number>> bounded;
    @Inject List<Handler<?>> all;
  }

  static class NumberTable extends Table<Integer> {}

  @Test
  void typeArgumentsAreFollowedThroughSuperclasses() {
    Container container =
        Container.builder().add(NumberTable.class, OfNumbers.class, OfText.class).build();
    NumberTable table = container.get(NumberTable.class);
    assertThat(List.<Object>of(table.exact, table.one.stream().toList(), table.bounded))
        .containsOnly(List.of(container.get(OfNumbers.class)));
    assertThat(table.all).hasSize(2);
  }
}
