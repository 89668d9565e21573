package dev.ambit.spring.internal.executors;

import dev.ambit.ContextVar;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.spi.internal.Captures;
import java.util.ArrayList;
import java.util.List;

/** Captures for a one-shot timer. One that arms itself again is housekeeping, and no request's. */
final class Timers {
  /** The classes of the timers that led to the one that is running. */
  private static final ContextVar<List<Class<?>>> CHAIN =
      ContextVar.withDefault("ambit.timers", List.of());

  private Timers() {}

  static HeldContext capture(Object task) {
    List<Class<?>> chain = new ArrayList<>(CHAIN.get());
    if (chain.contains(task.getClass())) {
      return HandOver.nobody();
    }
    chain.add(task.getClass());
    return Captures.bindings().asMap().isEmpty()
        ? Holds.forWaiting()
        : CHAIN.callWith(chain, Holds::forWaiting);
  }
}
