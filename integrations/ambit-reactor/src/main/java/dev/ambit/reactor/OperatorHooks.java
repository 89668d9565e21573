package dev.ambit.reactor;

import reactor.core.Scannable;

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

  static Object beneathHooks(Object operator) {
    Object lifted =
        ADDED_BY_A_HOOK.get(operator.getClass())
            ? Scannable.from(operator).scanUnsafe(Scannable.Attr.PARENT)
            : null;
    return lifted == null ? operator : beneathHooks(lifted);
  }
}
