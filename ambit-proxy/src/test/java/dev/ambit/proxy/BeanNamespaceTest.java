package dev.ambit.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.Context;
import dev.ambit.testing.Logged;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BeanNamespaceTest {
  interface Font {
    default boolean isBold() {
      return false;
    }

    void setBold(boolean bold);
  }

  interface Style {
    String getColor();

    Style setColor(String color);

    String getURL();

    void setURL(String address);

    int getSize();

    void getSize(int size);

    Font getFont();
  }

  interface Tree {
    Tree parent();
  }

  interface Twice {
    int size();

    void size(int size);

    int getSize();

    void setSize(int size);
  }

  final Style style = Namespaces.of(Style.class);

  @Test
  void accessorsNameTheirEntriesAsABeansDo() {
    Namespaces.asMap(style)
        .runIsolated(
            () -> {
              assertThatThrownBy(style::getColor).hasMessageContaining("Call setColor(value)");
              style.setColor("red").setURL("u");
              style.getSize(1);
              assertThat(Namespaces.asMap(style))
                  .isEqualTo(Map.of("color", "red", "URL", "u", "getSize", 1));
              assertThat(style.getColor()).isEqualTo("red");
            });
    assertThatThrownBy(() -> Namespaces.of(Twice.class)).hasMessageContaining("set one entry");
  }

  @Test
  void isolatingTheOuterIsolatesTheInnerAndNotTheReverse() {
    Namespaces.asMap(style)
        .runIsolated(
            () -> {
              Iterator<Boolean> lazy =
                  Namespaces.asMap(style)
                      .<Boolean, Boolean>isolateIterator(
                          bold -> {
                            style.getFont().setBold(bold);
                            return Stream.generate(style.getFont()::isBold).iterator();
                          })
                      .apply(true);
              assertThat(List.of(lazy.next(), style.getFont().isBold()))
                  .containsExactly(true, false);
              Namespaces.asMap(style.getFont()).runIsolated(() -> style.setColor("kept"));
              assertThat(style.getColor()).isEqualTo("kept");
              style.getFont().setBold(true);
            });
    assertThat(style.getFont().isBold()).isFalse();
    assertThat(Context.capture().asMap()).isEmpty();
    assertThatThrownBy(() -> Namespaces.of(Tree.class)).hasMessageContaining("nested in itself");
  }

  public static class Exposed {
    public int total;
  }

  @Test
  void aClassProxysPublicFieldIsNamedOnce() {
    try (Logged logged = new Logged()) {
      assertThat(Proxies.supplied(Exposed.class, Exposed::new))
          .isNotSameAs(Proxies.supplied(Exposed.class, Exposed::new));
      assertThat(logged.messages())
          .singleElement()
          .asString()
          .contains("[total]", "Exposed", "all requests share");
    }
  }
}
