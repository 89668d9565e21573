package dev.ambit.agent.runtime;

import dev.ambit.common.internal.TaskValues;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An engine for applications with no Ambit code: the thread-locals and MDCs that the agent's
 * options name. It holds them weakly, so that their class loaders can go.
 */
@SuppressWarnings("overloads") // andThen is never called
public final class CarriedState
    implements Supplier<@Nullable Object>, Function<@Nullable Object, Object>, Consumer<Object> {
  private static final List<WeakReference<Object>> PLACES = new CopyOnWriteArrayList<>();

  /** The places whose value all tasks share. */
  private static final Set<WeakReference<Object>> SHARED = ConcurrentHashMap.newKeySet();

  /** A copy that stays as it is. Each run gets a copy of that. */
  private static final class Snapshot {
    final Object value;

    Snapshot(Object value) {
      this.value = value;
    }
  }

  /** Each MDC's class keeps its own methods: to copy, to set and to clear. */
  private static final ClassValue<Method[]> MDC_METHODS =
      new ClassValue<>() {
        @Override
        protected Method[] computeValue(Class<?> mdc) {
          boolean slf4j = mdc.getSimpleName().equals("MDC");
          try {
            return new Method[] {
              mdc.getMethod(slf4j ? "getCopyOfContextMap" : "getImmutableContext"),
              mdc.getMethod(slf4j ? "setContextMap" : "putAll", Map.class),
              mdc.getMethod(slf4j ? "clear" : "clearMap")
            };
          } catch (NoSuchMethodException e) {
            return new Method[0];
          }
        }
      };

  @SuppressWarnings("UnusedVariable") // keeps the engine registered
  private static final @Nullable Object REGISTRATION = register();

  private CarriedState() {}

  private static @Nullable Object register() {
    CarriedState engine = new CarriedState();
    return Engines.register(engine, engine, engine);
  }

  /** Called as the field's class is initialised. */
  public static void addThreadLocal(@Nullable Object value, String name) {
    if (value instanceof ThreadLocal<?>) {
      add(value, name.endsWith(TaskValues.SHARED));
    } else {
      warn(
          name,
          "it holds "
              + (value == null ? "null" : "a " + value.getClass().getName())
              + " once its class is initialised. Give carry= a static ThreadLocal field");
    }
  }

  /** Called as the class is initialised. */
  public static void addMdc(Class<?> mdc) {
    if (MDC_METHODS.get(mdc).length > 0) {
      add(mdc, true);
    } else {
      warn(mdc.getName(), "this version lacks a method that the agent needs. Use a newer agent");
    }
  }

  private static void warn(String what, String why) {
    System.err.println("[ambit-agent] WARNING: " + what + " is NOT carried: " + why + ".");
  }

  private static void add(Object place, boolean shared) {
    PLACES.removeIf(
        new Predicate<>() {
          @Override
          public boolean test(WeakReference<Object> known) {
            return known.refersTo(null);
          }
        });
    SHARED.retainAll(PLACES);
    WeakReference<Object> added = new WeakReference<>(place);
    if (shared) {
      SHARED.add(added);
    }
    PLACES.add(added);
  }

  /** Captures. Returns null if there is nothing to carry. */
  @Override
  public @Nullable Object get() {
    return readAll(true);
  }

  private static @Nullable Object readAll(boolean forTask) {
    Map<WeakReference<Object>, Object> values = null;
    for (WeakReference<Object> place : PLACES) {
      Object holder = place.get();
      Object value = read(holder);
      if (forTask
          && value != null
          && holder instanceof ThreadLocal<?> local
          && !SHARED.contains(place)) {
        Object own = TaskValues.forTask(local, value);
        value = own == value || own == null ? own : new Snapshot(own);
      }
      if (value != null) {
        values = values == null ? new HashMap<>(4) : values;
        values.put(place, value);
      }
    }
    return values;
  }

  /** Enters a capture, or nothing. Returns what the thread held before. */
  @Override
  public Object apply(@Nullable Object captured) {
    Object earlier = readAll(false);
    if (earlier != null || captured != null) {
      write(captured);
    }
    return earlier == null ? Map.of() : earlier;
  }

  /** Leaves. */
  @Override
  public void accept(Object earlier) {
    write(earlier);
  }

  private static @Nullable Object read(@Nullable Object place) {
    if (place instanceof Class<?> mdc) {
      return invoke(MDC_METHODS.get(mdc)[0]) instanceof Map<?, ?> entries && !entries.isEmpty()
          ? entries
          : null;
    }
    return place == null ? null : ((ThreadLocal<?>) place).get();
  }

  @SuppressWarnings("unchecked") // each value came from its place
  private static void write(@Nullable Object values) {
    for (WeakReference<Object> each : PLACES) {
      Object place = each.get();
      Object value = values == null ? null : ((Map<?, ?>) values).get(each);
      if (place instanceof Class<?> mdc) {
        invoke(MDC_METHODS.get(mdc)[2]);
        if (value != null) {
          invoke(MDC_METHODS.get(mdc)[1], value);
        }
      } else if (place != null && value == null) {
        ((ThreadLocal<?>) place).remove();
      } else if (place != null) {
        ((ThreadLocal<Object>) place)
            .set(value instanceof Snapshot snapshot ? TaskValues.copy(snapshot.value) : value);
      }
    }
  }

  /** An MDC refuses calls until its library has started, and holds nothing until then. */
  private static @Nullable Object invoke(Method method, Object... arguments) {
    try {
      return method.invoke(null, arguments);
    } catch (ReflectiveOperationException notReady) {
      return null;
    }
  }
}
