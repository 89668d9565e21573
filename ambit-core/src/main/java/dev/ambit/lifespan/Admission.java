package dev.ambit.lifespan;

/** One request's place among those in flight. Shutdown waits until it is closed. */
public interface Admission extends AutoCloseable {
  /** Ends the request. Any thread may call this, and a second call does nothing. */
  @Override
  void close();
}
