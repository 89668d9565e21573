package dev.ambit.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.ScopeException;
import dev.ambit.scope.Scopes;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import jakarta.inject.Qualifier;
import java.io.Closeable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ContainerTest {
  static final ContextVar<String> TENANT = ContextVar.named("tenant");

  static final class Events {
    final List<String> list = new ArrayList<>();
  }

  final Events events = new Events();
  final Container.Builder builder = Container.builder().bind(Events.class).toInstance(events);

  interface Basket {
    int add();
  }

  @Component(scope = "session", proxied = true)
  static class Cart implements Basket {
    int items;

    @Override
    public int add() {
      return ++items;
    }
  }

  static class Hooked {
    final Events events;

    Hooked(Events events) {
      this.events = events;
    }

    @PostConstruct
    void begin() {
      events.list.add("begin " + getClass().getSimpleName());
    }

    @PreDestroy
    void finish() {
      events.list.add("finish " + getClass().getSimpleName());
    }
  }

  @Component(scope = "request")
  static class Work extends Hooked implements AutoCloseable {
    Work() {
      super(null);
    }

    @Inject
    Work(Events events) {
      super(events);
    }

    @Override
    @PostConstruct
    void begin() {
      super.begin();
    }

    @Override
    public void close() {
      events.list.add("close Work");
    }
  }

  @Component(scope = "prototype")
  record Note() {}

  @Component
  record Checkout(Basket basket, Provider<Work> work, Note note) {}

  @Test
  void aSingletonReachesShorterScopesThroughAProxyOrAProvider() {
    try (Container container =
        builder.add(Checkout.class, Cart.class, Work.class, Note.class).build()) {
      Checkout checkout = container.get(Checkout.class);
      List<Integer> counts = new ArrayList<>();
      for (String id : List.of("a", "b", "a")) {
        try (Frame session = container.scope("session", id);
            Frame request = container.scopes().open("request")) {
          counts.add(checkout.basket().add());
          assertThat(checkout.work().get()).isSameAs(container.get(Work.class));
          assertThat(container.get(Basket.class)).isExactlyInstanceOf(Cart.class);
        }
      }
      assertThat(counts).containsExactly(1, 1, 2);
      assertThat(container.get(Checkout.class)).isSameAs(checkout);
      assertThat(container.get(Note.class)).isNotSameAs(checkout.note());
      assertThat(checkout.basket()).hasToString("Cart");
      assertThatThrownBy(checkout.basket()::add)
          .isInstanceOf(ScopeException.class)
          .hasMessageStartingWith("Cart needs the session scope");
    }
  }

  @Test
  void hooksRunOnceAndRemainingScopesCloseBeforeSingletons() {
    try (Container container = builder.add(Work.class, Hooked.class).build();
        Frame request = container.scope("request", "left open")) {
      container.get(Work.class);
    }
    assertThat(events.list)
        .containsExactly(
            "begin Hooked", "begin Work", "finish Work", "close Work", "finish Hooked");
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Loud {}

  @Factory
  static class Words {
    @Provides
    @Named("greeting")
    String greeting() {
      return "hello";
    }

    @Provides(scope = "tenant")
    @Loud
    String loud(@Named("greeting") String greeting, List<Integer> counts) {
      return greeting + " " + TENANT.get() + "!".repeat(counts.get(0));
    }

    @Provides
    static List<Integer> counts(int count) {
      return List.of(count);
    }
  }

  @Test
  void providerMethodsTakeQualifiersGenericTypesAndCustomScopes() {
    try (Container container =
        builder
            .scope("tenant", TENANT::get)
            .add(Words.class)
            .bind(Integer.class)
            .toInstance(2)
            .build()) {
      assertThat(container.get(String.class, "greeting")).isEqualTo("hello");
      assertThat(
              Stream.of("acme", "globex")
                  .map(
                      tenant ->
                          TENANT.callWith(tenant, () -> container.get(String.class, Loud.class))))
          .containsExactly("hello acme!!", "hello globex!!");
    }
  }

  @Test
  void theBuilderSaysAllThatTheAnnotationsDo() {
    Container container =
        builder
            .scope("job")
            .bind(Basket.class)
            .in("job")
            .onCreate(Basket::add)
            .onClose(basket -> events.list.add("closed at " + basket.add()))
            .to(Cart.class)
            .bind(String.class)
            .named("n")
            .toFactory(() -> "x")
            .bind(String.class)
            .qualifiedBy(Loud.class)
            .in("prototype")
            .toFactory(Basket.class, basket -> "at " + basket.add())
            .bind(IntSupplier.class)
            .toFactory(Basket.class, Events.class, (basket, unused) -> basket::add)
            .build();
    try (container;
        Frame job = container.scopes().open("job")) {
      assertThat(container.get(IntSupplier.class).getAsInt()).isEqualTo(2);
      assertThat(container.get(String.class, Loud.class) + container.get(String.class, "n"))
          .isEqualTo("at 3x");
    }
    assertThat(events.list).containsExactly("closed at 4");
  }

  @Test
  void itFitsIntoALifespanAndClosesNothingThatItBorrows() {
    ContextVar<Closeable> pool = ContextVar.named("pool");
    Lifespan lifespan =
        Lifespan.builder()
            .open(pool, () -> () -> events.list.add("close pool"))
            .include(builder.bind(Closeable.class).toVariable(pool).add(Hooked.class).asLifespan())
            .build();
    try (RunningLifespan running = lifespan.start()) {
      running.run(
          () -> {
            assertThat(Container.CURRENT.get().get(Closeable.class)).isSameAs(pool.get());
            assertThat(Container.CURRENT.get().scopes()).isSameAs(Scopes.CURRENT.get());
          });
    }
    assertThat(events.list).containsExactly("begin Hooked", "finish Hooked", "close pool");
  }

  @Test
  void aFailedSingletonIsClosedWithThoseMadeBeforeIt() {
    builder
        .add(Hooked.class)
        .bind(Work.class)
        .in("singleton")
        .onCreate(
            work -> {
              throw new ArithmeticException();
            })
        .to(Work.class);
    assertThatThrownBy(builder::build).isInstanceOf(ArithmeticException.class);
    assertThat(events.list)
        .containsExactly(
            "begin Hooked", "begin Work", "finish Work", "close Work", "finish Hooked");
  }

  static class Flusher implements AutoCloseable {
    final Provider<Hooked> hooked;

    Flusher(Provider<Hooked> hooked) {
      this.hooked = hooked;
    }

    @Override
    public void close() {
      hooked.get().events.list.add("flushed");
    }
  }

  @Test
  void aSingletonsCleanupCanStillReachTheOthers() {
    builder.add(Hooked.class, Flusher.class).build().close();
    assertThat(events.list).containsExactly("begin Hooked", "flushed", "finish Hooked");
  }

  static class Impatient {
    Impatient(Provider<Impatient> self) {
      self.get();
    }
  }

  @Test
  void aProviderCalledInsideItsOwnCycleIsAnErrorWithThePath() {
    assertThatThrownBy(builder.add(Impatient.class)::build)
        .hasMessageContaining("cycle: Impatient -> Impatient");
  }
}
