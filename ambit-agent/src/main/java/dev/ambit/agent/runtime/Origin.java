package dev.ambit.agent.runtime;

/** Whose code a class is, which tells whose work it hands over. */
public enum Origin {
  /** The application's own. What it hands over is its caller's. */
  APPLICATION,
  /** In another jar of the application's organisation. Trusted, unless the work has a queue. */
  SIBLING,
  /** A framework that hands over only the work of the request that it is serving. */
  FRAMEWORK,
  /** Passes work on for whoever calls it, as the JDK's executors do. */
  PLUMBING,
  /** Anything else. Its threads and tasks may serve everybody. */
  LIBRARY,
  /** Named by the option {@code detached}. */
  DETACHED
}
