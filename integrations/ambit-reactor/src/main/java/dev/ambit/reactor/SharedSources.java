package dev.ambit.reactor;

import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.regex.Pattern;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Hooks;
import reactor.util.context.Context;

/**
 * Gives each subscriber of a cached or multicast source its own values. Reactor restores none after
 * those operators, so all would see the values of the one whose subscription started the source.
 */
final class SharedSources {
  /** These classes are not public. */
  private static final Pattern SHARING =
      Pattern.compile("MonoCache.*|Flux(RefCount|AutoConnect).*");

  private static final ContextSnapshotFactory SNAPSHOTS =
      ContextSnapshotFactory.builder().clearMissing(true).build();

  private static final ClassValue<Boolean> SHARES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return ConnectableFlux.class.isAssignableFrom(type)
              || SHARING.matcher(type.getSimpleName()).matches();
        }
      };

  private SharedSources() {}

  static void install() {
    Hooks.onEachOperator(
        SharedSources.class.getName(),
        OperatorHooks.lifting(SharedSources.class.getName(), SHARES, Restoring::new));
  }

  private static final class Restoring<T> implements CoreSubscriber<T> {
    private final CoreSubscriber<? super T> subscriber;

    Restoring(CoreSubscriber<? super T> subscriber) {
      this.subscriber = subscriber;
    }

    @Override
    public Context currentContext() {
      return subscriber.currentContext();
    }

    @Override
    public void onSubscribe(Subscription subscription) {
      signal(() -> subscriber.onSubscribe(subscription));
    }

    @Override
    public void onNext(T element) {
      signal(() -> subscriber.onNext(element));
    }

    @Override
    public void onError(Throwable failure) {
      signal(() -> subscriber.onError(failure));
    }

    @Override
    public void onComplete() {
      signal(subscriber::onComplete);
    }

    private void signal(Runnable signal) {
      try (ContextSnapshot.Scope own = SNAPSHOTS.setThreadLocalsFrom(currentContext())) {
        signal.run();
      }
    }
  }
}
