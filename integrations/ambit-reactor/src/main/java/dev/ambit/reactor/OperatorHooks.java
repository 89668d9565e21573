package dev.ambit.reactor;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;

/** Sees through the wrappers that hooks, Ambit's or another library's, put around an operator. */
final class OperatorHooks {
  private static final ClassValue<Boolean> ADDED_BY_A_HOOK =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return type.getSimpleName().contains("Lift");
        }
      };

  private OperatorHooks() {}

  /**
   * Returns a hook that gives each subscriber of the chosen operators to {@code wrapper}. Reactor
   * shows a hook the same operator again when {@code transform} returns it, so this knows the ones
   * that it has lifted.
   */
  @SuppressWarnings("rawtypes") // as liftPublisher has it
  static Function<? super Publisher<Object>, ? extends Publisher<Object>> lifting(
      String name,
      ClassValue<Boolean> chosen,
      UnaryOperator<CoreSubscriber<? super Object>> wrapper) {
    return Operators.<Object>liftPublisher(
        operator -> chosen.get(beneathHooks(operator).getClass()) && !isLiftedBy(name, operator),
        new BiFunction<
            Publisher, CoreSubscriber<? super Object>, CoreSubscriber<? super Object>>() {
          @Override
          public CoreSubscriber<? super Object> apply(
              Publisher source, CoreSubscriber<? super Object> subscriber) {
            return wrapper.apply(subscriber);
          }

          @Override
          public String toString() {
            return name;
          }
        });
  }

  private static boolean isLiftedBy(String name, @Nullable Object operator) {
    if (operator == null || !ADDED_BY_A_HOOK.get(operator.getClass())) {
      return false;
    }
    Scannable lifted = Scannable.from(operator);
    return name.equals(lifted.scanUnsafe(Scannable.Attr.LIFTER))
        || isLiftedBy(name, lifted.scanUnsafe(Scannable.Attr.PARENT));
  }

  static Object beneathHooks(Object operator) {
    Object lifted =
        ADDED_BY_A_HOOK.get(operator.getClass())
            ? Scannable.from(operator).scanUnsafe(Scannable.Attr.PARENT)
            : null;
    return lifted == null ? operator : beneathHooks(lifted);
  }
}
