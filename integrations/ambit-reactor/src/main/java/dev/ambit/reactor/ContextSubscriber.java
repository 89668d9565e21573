package dev.ambit.reactor;

import static java.util.Objects.requireNonNull;

import dev.ambit.hold.internal.HeldContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.util.context.Context;

/**
 * Offers a pipeline a Reactor context, and holds the subscriber's scopes until it ends or is
 * cancelled.
 */
final class ContextSubscriber<T> implements CoreSubscriber<T>, Subscription {
  private final CoreSubscriber<? super T> subscriber;
  private final Context context;
  private final @Nullable HeldContext held;
  private @Nullable Subscription subscription;

  /** A Mono's subscriber may cancel as it gets its value, while it still needs its scopes. */
  private volatile boolean signalling;

  private volatile boolean cancelled;

  ContextSubscriber(
      CoreSubscriber<? super T> subscriber, Context context, @Nullable HeldContext held) {
    this.subscriber = subscriber;
    this.context = context;
    this.held = held;
  }

  @Override
  public Context currentContext() {
    return context;
  }

  @Override
  public void onSubscribe(Subscription given) {
    subscription = given;
    subscriber.onSubscribe(held == null ? given : this);
  }

  @Override
  public void onNext(T element) {
    signalling = true;
    try {
      subscriber.onNext(element);
    } finally {
      signalling = false;
      if (cancelled) {
        release();
      }
    }
  }

  @Override
  public void onError(Throwable failure) {
    try {
      subscriber.onError(failure);
    } finally {
      release();
    }
  }

  @Override
  public void onComplete() {
    try {
      subscriber.onComplete();
    } finally {
      release();
    }
  }

  @Override
  public void request(long count) {
    requireNonNull(subscription).request(count);
  }

  @Override
  public void cancel() {
    try {
      requireNonNull(subscription).cancel();
    } finally {
      cancelled = true;
      if (!signalling) {
        release();
      }
    }
  }

  private void release() {
    if (held != null) {
      held.abandon();
    }
  }
}
