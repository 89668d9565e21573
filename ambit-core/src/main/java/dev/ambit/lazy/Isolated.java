package dev.ambit.lazy;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Strand;
import dev.ambit.internal.SteppedIterator;
import dev.ambit.internal.SteppedSpliterator;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a lazy producer a context of its own: Java's form of an isolated generator.
 *
 * <pre>{@code
 * Stream<String> lines = TENANT.callWith("acme", () -> Isolated.stream(orders.map(this::format)));
 * lines.forEach(out::println); // later, anywhere: format still sees acme
 * }</pre>
 *
 * <p>The producer runs on a {@link Strand} begun from the context in which it is isolated. It keeps
 * its writes and open frames between steps, on whatever thread. The consumer never sees them, and
 * the producer never sees the consumer's later writes.
 *
 * <p>Cleanup runs in the producer's context too, from any thread. If another thread is in the
 * middle of a step, which the cleanup may be meant to unblock, it waits briefly, then runs in a
 * snapshot of the strand.
 */
public final class Isolated {
  private Isolated() {}

  /**
   * Isolates an iterator. If it is {@link AutoCloseable}, it is closed when it ends or fails. The
   * result is always {@code AutoCloseable}, for closing early.
   */
  public static <T extends @Nullable Object> Iterator<T> iterator(Iterator<T> producer) {
    return new SteppedIterator<T>(producer, new OwnStrand(Context.capture()));
  }

  /** Isolates a spliterator. A part that is split off begins from a copy of its context. */
  public static <T extends @Nullable Object> Spliterator<T> spliterator(Spliterator<T> producer) {
    return new SteppedSpliterator<T>(producer, new OwnStrand(Context.capture()));
  }

  /**
   * Isolates a stream's source, its operations so far and its close handlers. Operations added to
   * the result belong to the consumer. Elements are pulled, as by {@link Stream#iterator()}.
   */
  public static <T extends @Nullable Object> Stream<T> stream(Stream<T> producer) {
    return SteppedSpliterator.stream(producer, new OwnStrand(Context.capture()));
  }

  /**
   * Isolates a publisher. Each subscription has a strand for {@code subscribe}, {@code request} and
   * {@code cancel}, and another, begun where it was subscribed, for the subscriber's callbacks.
   * Demand is passed on one element at a time. A publisher that works on other threads must carry
   * the context there itself, as with a wrapped executor.
   */
  public static <T> Flow.Publisher<T> publisher(Flow.Publisher<T> producer) {
    requireNonNull(producer, "publisher");
    Context start = Context.capture();
    return subscriber ->
        new IsolatingSubscriber<T>(new OwnStrand(start), requireNonNull(subscriber, "subscriber"))
            .subscribeTo(producer);
  }
}
