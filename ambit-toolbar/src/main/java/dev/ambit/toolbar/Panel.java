package dev.ambit.toolbar;

/**
 * One view of a recorded request. A panel serves all requests at once, so it keeps what it learns
 * in the {@link Recording}, never on itself. What it throws is logged or shown, and fails no
 * request.
 */
public interface Panel {
  /** Returns the name on its tab. */
  String title();

  /** Called before the request's work, in its context. */
  default void requestStarted(Recording recording) {}

  /** Called once the response is complete, or the job has returned. Its tasks may still run. */
  default void requestEnded(Recording recording) {}

  /** Called whenever someone looks, on that viewer's thread, and perhaps before the end. */
  Stats stats(Recording recording);
}
