package dev.ambit.agent.patch;

import java.lang.invoke.MethodHandles;

/** Loaded by {@link RuntimeInstaller} into the one module that the JDK is opened to. */
final class LookupSource {
  private LookupSource() {}

  static MethodHandles.Lookup lookup() {
    return MethodHandles.lookup();
  }
}
