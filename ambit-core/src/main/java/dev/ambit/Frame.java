package dev.ambit;

/**
 * A stretch of work with a context of its own, for try-with-resources.
 *
 * <p>A frame belongs to the thread that opened it. One opened inside a {@link Strand} belongs to
 * the strand, and moves between threads with it.
 */
public interface Frame extends AutoCloseable {
  /**
   * Puts the context back as it was before the frame began. Closing twice does nothing.
   *
   * <p>Frames opened inside this one and still open are a leak. They are ended too, and the leak is
   * logged; with {@code -Dambit.strict=true} it is thrown once the thread is clean.
   *
   * @throws IllegalStateException if the frame belongs to another thread, or to a strand that this
   *     thread is not in; nothing changes
   */
  @Override
  void close();
}
