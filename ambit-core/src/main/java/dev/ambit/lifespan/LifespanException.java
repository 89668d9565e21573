package dev.ambit.lifespan;

/** A failed startup or shutdown. The first failure is the cause; any others are suppressed. */
public final class LifespanException extends RuntimeException {
  private static final long serialVersionUID = 1;

  LifespanException(String message, Throwable cause) {
    super(message, cause);
  }
}
