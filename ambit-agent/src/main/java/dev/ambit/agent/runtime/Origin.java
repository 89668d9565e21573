package dev.ambit.agent.runtime;

/** Whose code a class is, which tells whose work it hands over. */
public enum Origin {
  /** The application's own. What it hands over is its caller's. */
  APPLICATION,
  /**
   * Of the application's organisation, and in a jar, which may be a shared or a shaded one.
   * Trusted, unless the work is a loop.
   */
  SIBLING,
  /** A library's code that hands over only its caller's work. */
  TRUSTED,
  /** Passes work on for whoever calls it, as the JDK's executors do. */
  PASSES,
  /** Anything else. Its threads and tasks may serve everybody. */
  LIBRARY,
  /** Known to serve everybody. */
  SHARED;

  /** Tells whether such code's tasks and callbacks are for the request that runs it. */
  public boolean worksForItsCaller() {
    return this == APPLICATION || this == SIBLING || this == TRUSTED;
  }
}
