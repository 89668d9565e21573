package dev.ambit.agent.patch;

/** Says what a hook needs and a class does not have. */
final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  Misfit(String message) {
    super(message);
  }
}
