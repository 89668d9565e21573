package dev.ambit.common.internal;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What a task is given of a thread-local's value, unless its user has chosen otherwise. */
public final class TaskValues {
  /** Ends the name of a thread-local whose value all tasks share. */
  public static final String SHARED = ":shared";

  /** Bounds the copy of a collection that contains itself. */
  private static final int DEEPEST = 3;

  private static final ClassValue<Optional<Method>> CHILD_VALUE =
      new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> local) {
          if (local == InheritableThreadLocal.class) {
            return Optional.empty();
          }
          try {
            Method own = local.getDeclaredMethod("childValue", Object.class);
            return own.trySetAccessible() ? Optional.of(own) : Optional.empty();
          } catch (NoSuchMethodException inherited) {
            return get(requireNonNull(local.getSuperclass()));
          }
        }
      };

  private TaskValues() {}

  /** Returns the thread-local's own {@code childValue}, if it has one, and else a {@link #copy}. */
  public static @Nullable Object forTask(ThreadLocal<?> local, Object value) {
    Method childValue =
        local instanceof InheritableThreadLocal<?>
            ? CHILD_VALUE.get(local.getClass()).orElse(null)
            : null;
    try {
      return childValue == null ? copy(value) : childValue.invoke(local, value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "The childValue method of " + local.getClass().getName() + " failed. See the cause.",
          e.getCause());
    }
  }

  /**
   * Copies one of the JDK's collections that threads cannot share, with any others in it if it is a
   * list or a map. Returns anything else as it is.
   */
  public static Object copy(Object value) {
    return copy(value, DEEPEST);
  }

  @SuppressWarnings("unchecked") // each element is replaced by one of its own class
  private static Object copy(Object value, int depth) {
    Object copy = shallowCopy(value);
    if (copy == value || depth == 0) {
      return copy;
    }
    if (copy instanceof Map<?, ?> map) {
      for (Map.Entry<?, Object> entry : ((Map<?, Object>) map).entrySet()) {
        if (entry.getValue() != null) {
          entry.setValue(copy(entry.getValue(), depth - 1));
        }
      }
    } else if (copy instanceof List<?> list) {
      for (ListIterator<Object> all = ((List<Object>) list).listIterator(); all.hasNext(); ) {
        Object element = all.next();
        if (element != null) {
          all.set(copy(element, depth - 1));
        }
      }
    }
    return copy;
  }

  /** The JDK's collections have a public clone method, but no interface for it. */
  private static Object shallowCopy(Object value) {
    if (value instanceof Collection<?>) {
      if (value instanceof ArrayList<?> list) {
        return list.clone();
      } else if (value instanceof LinkedList<?> list) {
        return list.clone();
      } else if (value instanceof ArrayDeque<?> deque) {
        return deque.clone();
      } else if (value instanceof Stack<?> stack) {
        return stack.clone();
      } else if (value instanceof HashSet<?> set) {
        return set.clone();
      } else if (value instanceof TreeSet<?> set) {
        return set.clone();
      } else if (value instanceof EnumSet<?> set) {
        return set.clone();
      }
      return value.getClass() == PriorityQueue.class
          ? new PriorityQueue<>((PriorityQueue<?>) value)
          : value;
    }
    if (value instanceof HashMap<?, ?> map) {
      return map.clone();
    } else if (value instanceof TreeMap<?, ?> map) {
      return map.clone();
    } else if (value instanceof EnumMap<?, ?> map) {
      return map.clone();
    } else if (value instanceof IdentityHashMap<?, ?> map) {
      return map.clone();
    }
    return value.getClass() == WeakHashMap.class ? new WeakHashMap<>((Map<?, ?>) value) : value;
  }
}
