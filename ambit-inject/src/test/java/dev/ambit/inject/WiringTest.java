package dev.ambit.inject;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Locale;
import java.util.TimerTask;
import org.junit.jupiter.api.Test;

class WiringTest {
  record Page(Orders orders, Egg egg) {}

  record Orders(@Named("main") Clock clock, Helper helper) {}

  @Component(scope = "prototype")
  record Helper(Work work) {}

  @Component(scope = "request")
  record Work() {}

  record Egg(Hen hen) {}

  record Hen(Egg egg) {}

  static void assertRefused(Container.Builder builder, String text) {
    assertThatThrownBy(builder::build).isInstanceOf(WiringException.class).hasMessage(text);
  }

  @Test
  void missingComponentsCapturesAndCyclesAreReportedTogether() {
    assertRefused(
        Container.builder()
            .add(Work.class, Helper.class, Orders.class, Page.class, Egg.class, Hen.class)
            .bind(Clock.class)
            .toFactory(Clock::systemUTC),
        """
        The container has 3 wiring errors:

        1) Nothing provides @Named("main") Clock.
           Asked for by: Page -> Orders -> @Named("main") Clock
           Near matches: Clock. Add it with add(...) or bind(...).

        2) Orders (singleton) would keep Work (request) after that scope has ended.
           Asked for by: Page -> Orders -> Helper -> Work
           Inject a Provider<Work>, or make Work proxied.

        3) Egg needs itself.
           Asked for by: Page -> Egg -> Hen -> Egg
           Inject one of the cycle's components as a Provider.""");
  }

  @Component(scope = "tenant")
  record Prices() {}

  @Component(scope = "transaction")
  record Sale(Prices prices, Work work) {}

  @Test
  void aCustomScopeIsKeptOnlyByThoseItIsPromisedToOutlive() {
    Container.Builder builder =
        Container.builder().scope("tenant").add(Sale.class, Prices.class, Work.class);
    assertRefused(
        builder,
        """
        The container has 1 wiring error:

        1) Sale (transaction) would keep Prices (tenant) after that scope has ended.
           Asked for by: Sale -> Prices
           Inject a Provider<Prices>, or make Prices proxied. If the tenant scope always outlives the transaction scope, say so with outlives("tenant", "transaction").""");
    assertThatCode(builder.outlives("tenant", "request")::build).doesNotThrowAnyException();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.outlives("transaction", "tenant"));
    assertThatIllegalArgumentException().isThrownBy(() -> builder.scope("singleton"));
  }

  record Till(Runnable action, Work work, Provider<Locale> locale) {}

  @Test
  void ambiguousUnknownAndUnproxiableComponentsAreReportedTogether() {
    assertRefused(
        Container.builder()
            .add(Till.class, Prices.class, Thread.class)
            .bind(TimerTask.class)
            .toFactory(() -> null)
            .bind(Work.class)
            .proxied()
            .to(Work.class),
        """
        The container has 4 wiring errors:

        1) Work is to be given as a proxy.
           Asked for by: Till -> Work
           dev.ambit.inject.WiringTest$Work cannot be proxied, because it is final. Proxy an interface that it implements, or read the variable directly.

        2) Runnable has more than one source: class Thread, a factory.
           Asked for by: Till -> Runnable
           Keep one, or tell them apart with a qualifier.

        3) Nothing provides Locale.
           Asked for by: Till -> Locale
           Add it with add(...) or bind(...).

        4) Prices is in the unknown scope 'tenant'.
           Asked for by: Prices
           Use one of [prototype, request, session, singleton, transaction, websocket], or add it with scope(...).""");
  }

  @SuppressWarnings({"JavaxInjectOnFinalField", "UnnecessaryAssignment"})
  static class Fielded {
    @Inject final Work work = null;
  }

  static class Undecided {
    Undecided(Work work) {}

    Undecided(Clock clock) {}
  }

  @Singleton
  @Component(scope = "request")
  static class TwoScopes {}

  static class NeedyHook {
    @PostConstruct
    void begin(Work work) {}
  }

  static class NoFactory {
    @Provides
    Work work() {
      return new Work();
    }
  }

  @Test
  void malformedClassesAreReportedTogether() {
    assertRefused(
        Container.builder()
            .add(
                Fielded.class,
                Undecided.class,
                TwoScopes.class,
                NeedyHook.class,
                Runnable.class,
                NoFactory.class,
                Work.class),
        """
        The container has 7 wiring errors:

        1) Fielded has @Inject on the final field 'work'.
           Make it a constructor parameter.

        2) Undecided has several constructors.
           Put @Inject on exactly one.

        3) TwoScopes has the scope annotation @Singleton.
           Name its scope in @Component or @Provides alone.

        4) NeedyHook has parameters on the @PostConstruct method begin().
           Inject them into the constructor.

        5) Runnable cannot be constructed.
           Bind it to a concrete class, or to a factory.

        6) NoFactory has the @Provides method work(), but is not a @Factory.
           Add that annotation.

        7) Work has more than one source: NoFactory.work(), class Work.
           Asked for by: Work
           Keep one, or tell them apart with a qualifier.""");
  }

  @Test
  void askingForAnUnknownComponentSaysHowToAddIt() {
    assertThatThrownBy(() -> Container.builder().build().get(Work.class))
        .hasMessage("Nothing provides Work.\nAdd it with add(...) or bind(...).");
  }
}
