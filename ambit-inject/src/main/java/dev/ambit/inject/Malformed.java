package dev.ambit.inject;

/** A fault in one class or method. Its message follows that one's name in the list of errors. */
final class Malformed extends RuntimeException {
  private static final long serialVersionUID = 1;

  Malformed(String message) {
    super(message);
  }
}
