package dev.ambit.spi;

import dev.ambit.ContextVar;
import dev.ambit.Frame;
import dev.ambit.UnboundVariableException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Watches what work does with its context, for tools such as a debug toolbar. Register one with
 * {@link Observers#register}. To see hops too, register a {@link Bridge}.
 *
 * <p>Each method is called on the thread where the event happens, so it can read the current
 * context to learn whose work that is. What it throws is logged, and never reaches the work.
 */
public interface Observer {
  /**
   * Called before {@code runWith}, {@code callWith}, {@code bind} or {@code set} binds, and as a
   * Reactor pipeline that binds is subscribed to. Secrets are included.
   */
  default void bound(ContextVar<?> variable, @Nullable Object value) {}

  /** Called before {@code reset} or {@code remove} changes a binding. */
  default void unbinding(ContextVar<?> variable) {}

  /** Called before a read fails on a thread that has no context, or an empty one. */
  default void lostContext(UnboundVariableException failure) {}

  /** Called when a {@link Frame} opens. True has its stack recorded, which takes microseconds. */
  default boolean wantsFrames() {
    return false;
  }

  /** Called before a frame whose stack was recorded closes in good order. */
  default void frameClosing(Throwable opened) {}

  /** Called when an exception is about to leave a {@code run}, {@code call} or the like. */
  default void frameFailing(Throwable failure) {}

  /** Called when a frame is found open at the end of an outer one, before it is ended. */
  default void frameLeaked(String description, @Nullable Throwable opened) {}

  /** Called after a scope's factory has returned. */
  default void componentMade(String scope, String name, Duration took) {}

  /** Called after a component's cleanup has run. */
  default void componentClosed(
      String scope, String name, Duration took, @Nullable Throwable failure) {}
}
