package dev.ambit.reactor;

import dev.ambit.common.internal.ApplicationCode;
import dev.ambit.hold.internal.HeldContext;
import dev.ambit.hold.internal.Holds;
import dev.ambit.hold.internal.SharedSetUp;
import dev.ambit.micrometer.AmbitAccessor;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.Set;
import java.util.regex.Pattern;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Hooks;
import reactor.util.context.Context;

/**
 * Gives a pipeline the context of whoever subscribes to it. A subscription that a library makes may
 * serve every request, as a connection's reading loop does, so it gets none.
 */
final class Subscriptions {
  private static final StackWalker STACK =
      StackWalker.getInstance(Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE), 12);
  private static final ContextSnapshotFactory SNAPSHOTS = ContextSnapshotFactory.builder().build();

  /** What lies between the call of subscribe and this class. */
  private static final Pattern PLUMBING =
      Pattern.compile(
          "dev\\.ambit\\.reactor\\.(Subscriptions|LastOperators).*|reactor\\.core\\.publisher\\.(Flux|Mono|ParallelFlux|Operators.*|\\w*Lift\\w*|Internal\\w+Operator|\\w+From\\w+Operator|\\w+OnAssembly)|java\\.(util|lang)\\.(?!concurrent).*");

  /** These subscribe to what the application has returned to them, for the work in progress. */
  private static final Pattern ON_ITS_BEHALF =
      Pattern.compile(
          "org\\.springframework\\.(web\\.servlet|messaging\\.handler|scheduling|cache\\.interceptor|kafka\\.listener\\.adapter|context\\.event)\\..*|kotlinx\\.coroutines\\.react(or|ive)\\..*");

  private enum Caller {
    PLUMBING,
    APPLICATION,
    FRAMEWORK,
    LIBRARY
  }

  private static final ClassValue<Caller> KNOWN =
      new ClassValue<>() {
        @Override
        protected Caller computeValue(Class<?> type) {
          if (PLUMBING.matcher(type.getName()).matches()) {
            return Caller.PLUMBING;
          }
          return ON_ITS_BEHALF.matcher(type.getName()).matches()
              ? Caller.FRAMEWORK
              : Caller.LIBRARY;
        }
      };

  private Subscriptions() {}

  /**
   * Goes after other libraries' hooks, which would show a subscriber the context that it came with.
   */
  static void install() {
    Hooks.resetOnLastOperator(Subscriptions.class.getName());
    Hooks.onLastOperator(Subscriptions.class.getName(), LastOperators::after);
  }

  /** An inner subscriber has the context of its pipeline already, and so has that of block(). */
  static <T> CoreSubscriber<? super T> withContext(CoreSubscriber<? super T> subscriber) {
    Context given = subscriber.currentContext();
    if (given.hasKey(AmbitAccessor.KEY)) {
      return subscriber;
    }
    Caller caller = SharedSetUp.isInProgress() ? Caller.LIBRARY : caller();
    HeldContext held = caller == Caller.APPLICATION ? Holds.forWaiting() : null;
    Context captured =
        caller == Caller.LIBRARY
            ? given
            : SNAPSHOTS.captureAll().updateContext(Context.empty()).putAll(given.readOnly());
    if (held != null) {
      captured = captured.put(AmbitAccessor.KEY, held.context());
    } else if (!captured.hasKey(AmbitAccessor.KEY)) {
      captured = captured.put(AmbitAccessor.KEY, dev.ambit.Context.empty());
    }
    return new ContextSubscriber<>(subscriber, captured, held);
  }

  private static Caller caller() {
    return STACK.walk(
        frames ->
            frames
                .map(frame -> roleOf(frame.getDeclaringClass()))
                .filter(role -> role != Caller.PLUMBING)
                .findFirst()
                .orElse(Caller.LIBRARY));
  }

  private static Caller roleOf(Class<?> type) {
    Caller known = KNOWN.get(type);
    return known == Caller.LIBRARY && ApplicationCode.contains(type) ? Caller.APPLICATION : known;
  }
}
