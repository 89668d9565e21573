package dev.ambit.agent.audit;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The copies of ambit-core in this JVM, which know whose context a thread is in. They share only
 * JDK types with the audit.
 */
public final class Links {
  private static final List<WeakReference<Link>> LINKS = new CopyOnWriteArrayList<>();

  private record Link(
      Supplier<@Nullable Object> unit,
      Function<Object, @Nullable Object> valueOf,
      Predicate<Object> isShared,
      BooleanSupplier detaches) {}

  private Links() {}

  /**
   * Called by ambit-core, by reflection. It stays linked for as long as it keeps the result.
   *
   * @param unit gives the unit whose context the calling thread is in
   * @param valueOf reads a variable, and sets off no hook
   * @param isShared tells whether a variable has the value that every unit begins with
   * @param detaches tells whether work that is handed over now is meant to get nothing
   * @return a way to begin a unit from its name and a list for its findings. Running that unit ends
   *     it
   */
  @SuppressWarnings("ReachabilityFenceUsage") // it only has the function keep the link reachable
  public static BiFunction<String, List<String>, Runnable> link(
      Supplier<@Nullable Object> unit,
      Function<Object, @Nullable Object> valueOf,
      Predicate<Object> isShared,
      BooleanSupplier detaches) {
    Link link = new Link(unit, valueOf, isShared, detaches);
    LINKS.removeIf(known -> known.refersTo(null));
    LINKS.add(new WeakReference<>(link));
    return (label, findings) -> {
      java.lang.ref.Reference.reachabilityFence(link);
      return new AuditedUnit(label, findings);
    };
  }

  /**
   * Called by ambit-core, by reflection. Tells {@code listener} of each fault, however often it
   * recurs, until the result is run.
   */
  public static Runnable listen(Consumer<String> listener) {
    return Findings.listen(listener);
  }

  static @Nullable AuditedUnit unit() {
    return (AuditedUnit) first(link -> link.unit.get());
  }

  static @Nullable Object valueOf(Object variable) {
    return first(link -> link.valueOf.apply(variable));
  }

  static boolean isShared(Object variable) {
    return first(link -> link.isShared.test(variable) ? link : null) != null;
  }

  static boolean detaches() {
    return first(link -> link.detaches.getAsBoolean() ? link : null) != null;
  }

  private static @Nullable Object first(Function<Link, @Nullable Object> question) {
    for (WeakReference<Link> known : LINKS) {
      Link link = known.get();
      Object answer = link == null ? null : question.apply(link);
      if (answer != null) {
        return answer;
      }
    }
    return null;
  }
}
