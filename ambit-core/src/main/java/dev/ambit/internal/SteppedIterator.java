package dev.ambit.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Steps an iterator. If that is closeable, it is closed once: at its end, on failure, or early. */
public final class SteppedIterator<T extends @Nullable Object>
    implements Iterator<T>, AutoCloseable {
  private final Iterator<T> source;
  private final Stepping stepping;
  private final AtomicBoolean closed = new AtomicBoolean();

  public SteppedIterator(Iterator<T> source, Stepping stepping) {
    this.source = requireNonNull(source, "iterator");
    this.stepping = stepping;
  }

  @Override
  public boolean hasNext() {
    boolean more = !closed.get() && advance(source::hasNext);
    if (!more && source instanceof AutoCloseable) {
      close();
    }
    return more;
  }

  @Override
  public T next() {
    if (closed.get()) {
      throw new NoSuchElementException("The iterator has ended, failed or been closed.");
    }
    return advance(source::next);
  }

  @Override
  public void remove() {
    stepping.run(source::remove);
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true) && source instanceof AutoCloseable closeable) {
      stepping.cleanUp(() -> closeUnchecked(closeable));
    }
  }

  private <R extends @Nullable Object> R advance(Supplier<R> body) {
    try {
      return stepping.step(body);
    } catch (Throwable failure) {
      try (SteppedIterator<T> closing = source instanceof AutoCloseable ? this : null) {
        throw failure;
      }
    }
  }

  private static void closeUnchecked(AutoCloseable closeable) {
    try {
      closeable.close();
    } catch (RuntimeException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (Exception e) {
      throw new IllegalStateException("The iterator failed to close", e);
    }
  }
}
