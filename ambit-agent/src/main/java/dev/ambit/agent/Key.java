package dev.ambit.agent;

import java.lang.invoke.MethodHandles;

/** Loaded by {@link Installer} into the one module that the JDK is opened to. */
final class Key {
  private Key() {}

  static MethodHandles.Lookup lookup() {
    return MethodHandles.lookup();
  }
}
