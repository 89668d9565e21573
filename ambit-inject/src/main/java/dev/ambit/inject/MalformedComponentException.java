package dev.ambit.inject;

/** A fault in one class or method. Its message follows that one's name in the list of errors. */
final class MalformedComponentException extends RuntimeException {
  private static final long serialVersionUID = 1;

  MalformedComponentException(String message) {
    super(message);
  }
}
