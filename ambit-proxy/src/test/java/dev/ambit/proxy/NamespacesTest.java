package dev.ambit.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.concurrent.ContextFutures;
import dev.ambit.local.ContextMap;
import dev.ambit.testing.Threads;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NamespacesTest {
  public interface Sized {
    default int size() {
      return 12;
    }

    Sized size(int size);
  }

  interface Style extends Sized {
    String color();

    void color(String color);

    default String font() {
      return "serif";
    }

    default String describe(String... more) {
      return color() + " " + size() + String.join("", more);
    }
  }

  final Style style = Namespaces.of(Style.class);
  final ContextMap<String, Object> map = Namespaces.asMap(style);
  final Frame request = Context.empty().enter();

  @AfterEach
  void end() {
    request.close();
  }

  @Test
  void settersWriteToTheContextAndDefaultMethodsAreDefaults() {
    style.color("red");
    assertThat(style.describe("!")).isEqualTo("red 12!");
    assertThat(style.size(9)).isSameAs(style);
    assertThat(ContextFutures.supplyAsync(style::describe).join()).isEqualTo("red 9");
    assertThat(Threads.<Integer>callElsewhere(style::size)).isEqualTo(12);
    assertThat(Namespaces.of(Style.class).size()).isEqualTo(12);
    assertThat(style).hasToString("Style[color, size]");
  }

  @Test
  void theMapViewIsTheSameEntries() {
    style.color("red");
    map.runIsolated(
        () -> {
          map.put("font", "mono");
          style.color(null);
          assertThat(style.font()).isEqualTo("mono");
          assertThat(style.color()).isNull();
        });
    assertThat(map).isEqualTo(Map.of("color", "red"));
  }

  @Test
  void anUnsetOrMistypedEntryIsNamed() {
    assertThatThrownBy(style::color)
        .isInstanceOf(NoSuchElementException.class)
        .hasMessageContainingAll("'Style.color' is not set", "color(value)");
    map.put("size", "big");
    assertThatThrownBy(style::size)
        .hasMessage(
            "'Style.size' must be int, but its map holds a java.lang.String. Write it through the setter.");
  }

  interface Malformed {
    String lonely();

    void blind(String value);

    List<String> mixed();

    void mixed(List<Integer> value);

    void pair(int a, int b);

    int odd();

    int odd(int value);
  }

  @Test
  void aMalformedInterfaceIsRefusedWithAllItsFaults() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Namespaces.of(Malformed.class))
        .withMessage(
            """
        dev.ambit.proxy.NamespacesTest$Malformed cannot be a namespace:
          blind has a setter but no getter
          lonely has neither a setter nor a default
          mixed takes java.util.List<java.lang.Integer> but returns java.util.List<java.lang.String>
          odd is a setter, so it must return void or Malformed
          pair is neither a getter nor a setter
        Each entry needs a getter and a setter of one name and type, such as color() and color(String).""");
    assertThatIllegalArgumentException().isThrownBy(() -> Namespaces.of(String.class));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Namespaces.of(Serializable.class))
        .withMessageContaining("no getter");
    assertThatIllegalArgumentException().isThrownBy(() -> Namespaces.asMap("text"));
  }
}
