package dev.ambit.overdue.internal;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.internal.EngineAccess;
import dev.ambit.spi.internal.Captures;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The link with the agent's audit, if that is on. They share only JDK types. */
public final class Audit {
  private static final @Nullable Class<?> LINKS = find();
  private static final @Nullable BiFunction<String, List<String>, Runnable> UNITS = link();

  /**
   * @param state what every unit of its application begins with
   */
  record Unit(Runnable end, List<String> findings, Context state) {}

  private Audit() {}

  public static boolean isOn() {
    return UNITS != null;
  }

  static @Nullable Unit begin(String label, Context state) {
    List<String> findings = new CopyOnWriteArrayList<>();
    return UNITS == null ? null : new Unit(UNITS.apply(label, findings), findings, state);
  }

  /** Returns the findings that the calling thread's unit of work has a part in. The list grows. */
  public static List<String> findings() {
    Unit unit = unit();
    return unit == null ? List.of() : unit.findings;
  }

  /**
   * Begins to watch a test. Running the result ends that.
   *
   * @return a check that throws {@link AssertionError} if a fault was found in between
   */
  public static Runnable duringATest() {
    Set<String> found = Collections.synchronizedSet(new LinkedHashSet<>());
    Consumer<String> listener =
        finding -> {
          if (found.size() < 20) {
            found.add(finding);
          }
        };
    Runnable stop = LINKS == null ? () -> {} : (Runnable) call("listen", listener);
    return () -> {
      stop.run();
      if (!found.isEmpty()) {
        throw new AssertionError(
            "The audit found this during the test:\n" + String.join("\n", found));
      }
    };
  }

  private static @Nullable Unit unit() {
    return Captures.bindings().asMap().get(WorkMark.CURRENT) instanceof WorkMark mark
        ? mark.audited
        : null;
  }

  private static @Nullable Object valueOf(Object variable) {
    return Captures.bindings().asMap().get(variable);
  }

  private static @Nullable Class<?> find() {
    try {
      return Class.forName("java.util.concurrent.Ambit$Links", true, null);
    } catch (ClassNotFoundException off) {
      return null;
    }
  }

  @SuppressWarnings("unchecked")
  private static @Nullable BiFunction<String, List<String>, Runnable> link() {
    if (LINKS == null) {
      return null;
    }
    Supplier<@Nullable Object> own = () -> Optional.ofNullable(unit()).map(Unit::end).orElse(null);
    Function<Object, @Nullable Object> valueOf = Audit::valueOf;
    Predicate<Object> isShared =
        variable -> {
          Unit unit = unit();
          return unit != null
              && valueOf(variable) != null
              && unit.state.asMap().get(variable) == valueOf(variable);
        };
    BooleanSupplier detaches =
        () -> {
          BooleanSupplier shared = EngineAccess.handsOverNothing;
          return shared != null && shared.getAsBoolean();
        };
    return (BiFunction<String, List<String>, Runnable>)
        call("link", own, valueOf, isShared, detaches);
  }

  private static Object call(String name, Object... arguments) {
    try {
      return Arrays.stream(requireNonNull(LINKS).getMethods())
          .filter(method -> method.getName().equals(name))
          .findFirst()
          .orElseThrow(NoSuchMethodException::new)
          .invoke(null, arguments);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new IllegalStateException(
          "The agent's audit does not fit this ambit-core. Use one version of both.", e);
    }
  }
}
