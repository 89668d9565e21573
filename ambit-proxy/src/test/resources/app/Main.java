package app;

import dev.ambit.ContextVar;
import dev.ambit.proxy.Namespaces;
import dev.ambit.proxy.Proxies;

public class Main {
  public static class Visible {
    public String name() {
      return "public";
    }
  }

  static class Hidden {
    String name() {
      return "hidden";
    }
  }

  interface Style {
    default String color() {
      return "black";
    }
  }

  public static void main(String[] args) {
    System.out.println(
        Proxies.of(CharSequence.class, ContextVar.withDefault("a", "four")).length());
    System.out.println(
        Proxies.of(Visible.class, ContextVar.withDefault("b", new Visible())).name());
    System.out.println(Proxies.of(Hidden.class, ContextVar.withDefault("c", new Hidden())).name());
    System.out.println(Namespaces.of(Style.class).color());
  }
}
