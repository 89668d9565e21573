package dev.ambit.lazy;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Strand;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a publisher and one subscriber, and keeps each in its own strand.
 *
 * <p>A subscriber often calls back from {@code onNext}, while the producer's strand is entered
 * further down the stack. Such calls wait until both sides have returned. The producer is asked for
 * one element at a time, so that even an endless one returns.
 */
final class IsolatingSubscriber<T> implements Flow.Subscriber<T>, Flow.Subscription {
  private final OwnStrand producer;
  private final Strand consumer = Context.capture().strand();

  // All guarded by this. No call to either side is made under the lock.
  private Flow.@Nullable Subscriber<? super T> subscriber;
  private Flow.@Nullable Subscription upstream;
  private @Nullable Long badRequest;
  private long demand;
  private int calls;
  private boolean awaiting;
  private boolean cancelled;

  IsolatingSubscriber(OwnStrand producer, Flow.Subscriber<? super T> subscriber) {
    this.producer = producer;
    this.subscriber = subscriber;
  }

  void subscribeTo(Flow.Publisher<T> publisher) {
    call(() -> producer.run(() -> publisher.subscribe(this)));
  }

  @Override
  public void request(long count) {
    synchronized (this) {
      if (count <= 0) {
        badRequest = count;
      } else {
        demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
      }
    }
    pump();
  }

  @Override
  public void cancel() {
    synchronized (this) {
      cancelled = true;
      subscriber = null;
    }
    if (!producer.isInStep()) {
      cancelUpstream();
    }
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    synchronized (this) {
      upstream = requireNonNull(subscription, "subscription");
    }
    signal(target -> target.onSubscribe(this), false);
  }

  @Override
  public void onNext(T element) {
    signal(
        target -> {
          synchronized (this) {
            awaiting = false;
          }
          target.onNext(element);
        },
        false);
  }

  @Override
  public void onError(Throwable failure) {
    signal(target -> target.onError(failure), true);
  }

  @Override
  public void onComplete() {
    signal(Flow.Subscriber::onComplete, true);
  }

  private void signal(Consumer<Flow.Subscriber<? super T>> signal, boolean last) {
    Flow.Subscriber<? super T> target;
    synchronized (this) {
      target = subscriber;
      if (last) {
        subscriber = null;
      }
    }
    if (target == null) {
      // The producer carries on without returning, so this is the chance to stop it.
      cancelUpstream();
    } else {
      call(() -> consumer.run(() -> signal.accept(target)));
    }
  }

  private void call(Runnable call) {
    synchronized (this) {
      calls++;
    }
    finish(call);
    pump();
  }

  private void finish(Runnable call) {
    try {
      call.run();
    } finally {
      synchronized (this) {
        calls--;
      }
    }
  }

  /** Passes on what the subscriber has asked for, unless a call in progress will do so after it. */
  private void pump() {
    for (Runnable next = nextCall(); next != null; next = nextCall()) {
      finish(next);
    }
  }

  private synchronized @Nullable Runnable nextCall() {
    Flow.Subscription source = upstream;
    if (calls > 0 || source == null) {
      return null;
    }
    if (cancelled) {
      calls++;
      return this::cancelUpstream;
    }
    if (subscriber == null || (badRequest == null && (awaiting || demand == 0))) {
      return null;
    }
    // The producer answers a bad request with the error that the specification prescribes.
    long count = badRequest == null ? 1 : badRequest;
    if (badRequest == null) {
      demand--;
      awaiting = true;
    }
    badRequest = null;
    calls++;
    return () -> producer.run(() -> source.request(count));
  }

  private void cancelUpstream() {
    Flow.Subscription source;
    synchronized (this) {
      source = upstream;
      upstream = null;
    }
    if (source != null) {
      producer.cleanUp(source::cancel);
    }
  }
}
