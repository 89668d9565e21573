package dev.ambit.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.UnboundVariableException;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProxiesTest {
  static final AtomicInteger MADE = new AtomicInteger();

  abstract static class Base<T> {
    abstract T echo(T value);

    protected String inherited() {
      return "from " + this;
    }
  }

  static class Cart extends Base<String> {
    private final String owner;

    private Cart(String owner) {
      MADE.incrementAndGet();
      this.owner = owner;
    }

    @Override
    String echo(String value) {
      return owner + value;
    }

    double total(long count, double price, int... extras) throws IOException {
      if (count < 0) {
        throw new IOException(owner);
      }
      return count * price + IntStream.of(extras).sum();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Cart;
    }

    @Override
    public int hashCode() {
      return owner.length();
    }

    @Override
    public String toString() {
      return owner.toUpperCase(Locale.ROOT);
    }
  }

  interface Named extends Supplier<String> {
    default String greeting() {
      return "default";
    }
  }

  final ContextVar<Cart> current = ContextVar.named("cart");
  final Cart cart = Proxies.of(Cart.class, current);

  @Test
  void eachCallGoesToTheObjectNowBound() throws Exception {
    Base<String> asBase = cart;
    try (Frame frame = current.bind(new Cart("ada"))) {
      assertThat(current.callWith(new Cart("bob"), () -> cart.echo("!"))).isEqualTo("bob!");
      assertThat(asBase.echo("?")).isEqualTo("ada?");
      assertThat(cart.inherited()).isEqualTo("from ADA");
      assertThat(cart.total(2, 1.5, 3, 4)).isEqualTo(10.0);
      assertThatThrownBy(() -> cart.total(-1, 0))
          .isExactlyInstanceOf(IOException.class)
          .hasMessage("ada");
    }
  }

  @Test
  void noConstructorRunsAndTheClassIsGeneratedOnce() {
    int before = MADE.get();
    assertThat(Proxies.of(Cart.class, current)).hasSameClassAs(cart);
    assertThat(MADE).hasValue(before);
  }

  @Test
  void anInterfacesDefaultAndGenericMethodsAreForwardedToTheVariablesDefault() {
    Named proxy =
        Proxies.of(
            Named.class,
            ContextVar.withDefault(
                "named",
                new Named() {
                  @Override
                  public String get() {
                    return "got";
                  }

                  @Override
                  public String greeting() {
                    return "overridden";
                  }
                }));
    assertThat(proxy.get() + " " + proxy.greeting()).isEqualTo("got overridden");
    assertThat(Proxies.hasTarget(proxy)).isTrue();
  }

  @Test
  void jdkInterfacesAndClassesWork() {
    assertThat(
            Proxies.of(CharSequence.class, ContextVar.withDefault("text", "four")).chars().count())
        .isEqualTo(4);
    assertThat(
            Proxies.of(
                    Clock.class,
                    ContextVar.withDefault("clock", Clock.fixed(Instant.EPOCH, ZoneOffset.UTC)))
                .millis())
        .isZero();
    assertThat(
            Proxies.of(ArrayList.class, ContextVar.withDefault("list", new ArrayList<>(List.of(1))))
                .size())
        .isEqualTo(1);
  }

  @Test
  void anUnboundCallNamesTheVariableAndHowToBindIt() {
    assertThatThrownBy(() -> cart.echo(""))
        .isInstanceOf(UnboundVariableException.class)
        .hasMessageContainingAll("'cart'", "runWith");
    current.runWith(
        null,
        () ->
            assertThatNullPointerException()
                .isThrownBy(() -> cart.echo(""))
                .withMessageStartingWith("'cart' is null here"));
  }

  @Test
  void toStringNeverThrowsAndKeepsSecrets() {
    assertThat(cart).hasToString("proxy for 'cart' (unbound)");
    assertThat(current.callWith(new Cart("ada"), cart::toString)).isEqualTo("ADA");
    assertThat(current.callWith(new Cart(null), cart::toString)).contains("toString threw");
    assertThat(current.callWith(cart, cart::toString)).isEqualTo("proxy for 'cart'");
    ContextVar<Cart> secret = ContextVar.secret("secret");
    assertThat(secret.callWith(new Cart("ada"), Proxies.of(Cart.class, secret)::toString))
        .isEqualTo("proxy for 'secret'");
  }

  @Test
  void equalsAndHashCodeAreTheProxysOwn() {
    Set<Cart> set = new HashSet<>(Set.of(cart));
    current.runWith(
        new Cart("ada"),
        () -> {
          assertThat(set.contains(cart)).isTrue();
          assertThat(cart.equals(current.get())).isFalse();
          assertThat(cart.hashCode()).isEqualTo(System.identityHashCode(cart));
        });
  }

  @Test
  void theRealObjectCanBeAskedFor() {
    Cart real = new Cart("ada");
    assertThat(Proxies.hasTarget(cart)).isFalse();
    assertThat(current.callWith(real, () -> Proxies.unwrap(cart))).isSameAs(real);
    assertThat(Proxies.unwrap(Proxies.supplied(Cart.class, () -> real))).isSameAs(real);
    assertThat(Proxies.unwrap(real)).isSameAs(real);
    assertThatIllegalArgumentException().isThrownBy(() -> Proxies.hasTarget(real));
  }

  static class WithFinals {
    public final void visible() {}

    final void nearby() {}
  }

  sealed interface Closed {
    record Only() implements Closed {}
  }

  @Test
  void whatCannotBeForwardedIsRefusedByName() {
    Map.of(
            String.class,
            "java.lang.String cannot be proxied, because it is final",
            int[].class,
            "int[]",
            Closed.class,
            "sealed",
            WithFinals.class,
            "nearby(), visible()")
        .forEach(
            (type, reason) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Proxies.of(type, ContextVar.named("x")))
                    .withMessageContaining(reason));
  }
}
