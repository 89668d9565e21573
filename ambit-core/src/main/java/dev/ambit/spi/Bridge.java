package dev.ambit.spi;

import org.jspecify.annotations.Nullable;

/**
 * Carries another library's thread-local state, such as a logging MDC, along with the context.
 * Register one with {@link Bridges#register}.
 *
 * <p>Its methods run on every hop, on many threads at once. They should be quick, and must not
 * capture or enter a context themselves.
 *
 * @param <S> a snapshot of the state
 * @param <R> whatever {@link #restore} needs
 */
public interface Bridge<S, R extends @Nullable Object> {
  /**
   * Called when a context is captured and when a strand is left. The snapshot may be installed many
   * times, on several threads at once, so it must not change when the thread's state does.
   *
   * @return the calling thread's state, or null if it has none
   */
  @Nullable S capture();

  /**
   * Called when a context or strand is entered, in order of registration. If it throws, earlier
   * bridges are restored and the entry fails with that exception.
   *
   * @param state replaces the thread's state, and must stay unchanged by the work that follows;
   *     null means that the thread must have none
   * @return what to hand to {@link #restore}
   */
  R install(@Nullable S state);

  /**
   * Called once for each {@link #install}, on the same thread and in reverse order, to put back
   * what was there before. An exception is logged, and the other bridges are still restored.
   */
  void restore(R earlier);
}
