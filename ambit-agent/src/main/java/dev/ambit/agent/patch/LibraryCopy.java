package dev.ambit.agent.patch;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** What has become of one library in one class loader. It does not refer to the loader. */
final class LibraryCopy {
  final Set<String> patched = ConcurrentHashMap.newKeySet();

  /** A loaded class cannot gain a field, nor lose it when another agent transforms it again. */
  final Set<String> givenField = ConcurrentHashMap.newKeySet();

  final AtomicBoolean leftAlone = new AtomicBoolean();

  volatile boolean checked;
}
