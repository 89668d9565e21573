package dev.ambit.agent.runtime;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stops a library from capturing when one of its classes does not fit. The classes that were
 * patched before that one still enter and leave in pairs, but have nothing new to carry.
 */
public final class LibrarySwitch {
  private static final Map<String, LibrarySwitch> BY_HOOKS = new ConcurrentHashMap<>();
  private static volatile boolean anyOff;

  private volatile boolean off;

  private LibrarySwitch() {}

  /** Returns the switch of the library whose hooks are in that class. */
  public static LibrarySwitch of(Class<?> hooks) {
    return named(hooks.getName());
  }

  public static boolean anyOff() {
    return anyOff;
  }

  public Object capture() {
    return off ? Engines.NOTHING : Engines.capture();
  }

  static void turnOff(String hooks) {
    named(hooks).off = true;
    anyOff = true;
  }

  private static LibrarySwitch named(String hooks) {
    LibrarySwitch fresh = new LibrarySwitch();
    return Objects.requireNonNullElse(BY_HOOKS.putIfAbsent(hooks, fresh), fresh);
  }
}
