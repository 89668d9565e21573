package dev.ambit.lazy;

import java.util.concurrent.Flow;
import java.util.function.Supplier;

/**
 * A publisher that emits inside {@code request}, with a hook for each element and for cancellation.
 */
record Counting<T>(long count, Supplier<T> element, Runnable onCancel)
    implements Flow.Publisher<T> {
  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    subscriber.onSubscribe(
        new Flow.Subscription() {
          long sent;
          volatile boolean over;

          @Override
          public void request(long wanted) {
            if (wanted <= 0) {
              over = true;
              subscriber.onError(
                  new IllegalArgumentException("3.9: non-positive subscription request"));
            }
            for (long i = 0; i < wanted && sent < count && !over; i++) {
              sent++;
              subscriber.onNext(element.get());
            }
            if (sent == count && !over) {
              over = true;
              subscriber.onComplete();
            }
          }

          @Override
          public void cancel() {
            over = true;
            onCancel.run();
          }
        });
  }
}
