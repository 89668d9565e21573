package dev.ambit.toolbar.internal.recording;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A few objects, each kept under a class. A recording has about five, so a list is quicker to make
 * and to search than a map. Thread-safe.
 */
final class ByClass {
  private record Entry(Class<?> kind, Object value, @Nullable Entry earlier) {}

  private volatile @Nullable Entry latest;

  @Nullable Object find(Class<?> kind) {
    for (Entry entry = latest; entry != null; entry = entry.earlier) {
      if (entry.kind == kind) {
        return entry.value;
      }
    }
    return null;
  }

  Object get(Class<?> kind, Supplier<?> first) {
    Object known = find(kind);
    return known == null ? add(kind, first) : known;
  }

  private synchronized Object add(Class<?> kind, Supplier<?> first) {
    Object value = find(kind);
    if (value == null) {
      value = first.get();
      latest = new Entry(kind, value, latest);
    }
    return value;
  }
}
