package dev.ambit.agent.audit;

import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One place where a thread keeps a value: a field's thread-local or variable, a key of the MDC, or
 * the login.
 */
final class Watched {
  enum Kind {
    THREAD_LOCAL,
    INHERITABLE,
    VARIABLE,
    MDC,
    LOGIN
  }

  static final Watched LOGIN =
      new Watched(
          "org.springframework.security.core.context.SecurityContextHolder#authentication",
          Kind.LOGIN,
          true);

  /** As CLASS#FIELD. */
  final String name;

  final Kind kind;
  final boolean isStatic;

  /** What a read found on a thread that had set nothing. Setting that again is a way to clear. */
  private volatile WeakReference<Object> initial = new WeakReference<>(null);

  Watched(String name, Kind kind, boolean isStatic) {
    this.name = name;
    this.kind = kind;
    this.isStatic = isStatic;
  }

  boolean isDeclaredIn(Class<?> type) {
    String owner = type.getName();
    return name.startsWith(owner) && name.charAt(owner.length()) == '#';
  }

  /** Tells whether the starter carries it with no property. */
  boolean isSprings() {
    return name.startsWith("org.springframework.") || kind == Kind.MDC;
  }

  void startsAs(Object value) {
    if (!initial.refersTo(value)) {
      initial = new WeakReference<>(value);
    }
  }

  /**
   * Tells whether a value says nothing of anybody. No code of the application's is called to find
   * that out.
   */
  boolean isNothing(@Nullable Object value) {
    if (value == null || (initial.refersTo(value) && isSimple(value))) {
      return true;
    }
    return value.getClass().getClassLoader() == null
        && (value.equals(false)
            || value.equals("")
            || value.equals(Optional.empty())
            || (value instanceof Number number && number.doubleValue() == 0)
            || isEmpty(value));
  }

  private static boolean isEmpty(Object value) {
    try {
      return (value instanceof Collection<?> all && all.isEmpty())
          || (value instanceof Map<?, ?> entries && entries.isEmpty());
    } catch (RuntimeException staleView) {
      return false;
    }
  }

  /**
   * Tells whether a value is of a kind that names something, and that nobody would keep to save
   * making it.
   */
  static boolean isSimple(Object value) {
    return value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof UUID
        || value instanceof Enum<?>
        || value instanceof Record
        || value instanceof Locale
        || value instanceof java.time.ZoneId;
  }
}
