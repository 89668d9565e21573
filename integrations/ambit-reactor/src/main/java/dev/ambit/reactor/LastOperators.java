package dev.ambit.reactor;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.ParallelFlux;

/**
 * Passes each subscriber through {@link Subscriptions}. Reactor's own lift will not do: below it,
 * the subscriber would be shown its own, empty context again.
 */
final class LastOperators {
  private LastOperators() {}

  static Publisher<Object> after(Publisher<Object> source) {
    if (source instanceof Mono<Object> mono) {
      return new AfterMono<>(mono);
    }
    if (source instanceof ParallelFlux<Object> rails) {
      return new AfterRails<>(rails);
    }
    return source instanceof Flux<Object> flux ? new AfterFlux<>(flux) : source;
  }

  /** Reactor does the same below any publisher that does not claim to be one of its own. */
  private static @Nullable Object scan(Scannable.Attr<?> key, Publisher<?> source) {
    if (key == Scannable.Attr.PARENT) {
      return source;
    }
    return key.getClass().getSimpleName().equals("InternalProducerAttr") ? true : null;
  }

  @SuppressWarnings("rawtypes") // as Scannable has it
  private static final class AfterMono<T> extends Mono<T> implements Scannable {
    private final Mono<T> source;

    AfterMono(Mono<T> source) {
      this.source = source;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> subscriber) {
      Mono.fromDirect(source).subscribe(Subscriptions.withContext(subscriber));
    }

    @Override
    public @Nullable Object scanUnsafe(Attr key) {
      return LastOperators.scan(key, source);
    }
  }

  @SuppressWarnings("rawtypes")
  private static final class AfterFlux<T> extends Flux<T> implements Scannable {
    private final Flux<T> source;

    AfterFlux(Flux<T> source) {
      this.source = source;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> subscriber) {
      Flux.from(source).subscribe(Subscriptions.withContext(subscriber));
    }

    @Override
    public @Nullable Object scanUnsafe(Attr key) {
      return LastOperators.scan(key, source);
    }
  }

  @SuppressWarnings("rawtypes")
  private static final class AfterRails<T> extends ParallelFlux<T> implements Scannable {
    private final ParallelFlux<T> source;

    AfterRails(ParallelFlux<T> source) {
      this.source = source;
    }

    @Override
    public int parallelism() {
      return source.parallelism();
    }

    @Override
    public void subscribe(CoreSubscriber<? super T>[] subscribers) {
      @SuppressWarnings("unchecked")
      CoreSubscriber<? super T>[] rails =
          (CoreSubscriber<? super T>[]) new CoreSubscriber<?>[subscribers.length];
      for (int i = 0; i < rails.length; i++) {
        rails[i] = Subscriptions.withContext(subscribers[i]);
      }
      source.subscribe(rails);
    }

    @Override
    public @Nullable Object scanUnsafe(Attr key) {
      return LastOperators.scan(key, source);
    }
  }
}
