package dev.ambit.internal;

/** Why bridged state is being read. Most bridges give the same state for every reason. */
public enum CaptureReason {
  /** Work is handed over, and may run on any thread at any time. */
  HOP,

  /**
   * Like {@link #HOP}, but only a result is passed on, so where that was arranged is not worth
   * noting.
   */
  RELAY,

  /** A unit of work begins on this thread, and keeps what the server has set up for it. */
  BEGINNING,
  /** The server may call back for the same work, on its own threads and before the work ends. */
  PAUSE,

  /**
   * Like {@link #PAUSE}, but the state is unlikely to be needed, so it may be a {@link
   * DeferredState}. It is resolved or dropped before the server's present call returns.
   */
  DRAFT
}
