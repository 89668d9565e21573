package dev.ambit.agent.hook;

/** Where in a method a {@link Hook} goes. It returns nothing, except as stated here. */
public enum Place {
  /** At the start. */
  ENTRY,
  /** Before each return, but not when the method throws. */
  EXIT,
  /**
   * At the start. The hook returns a Runnable, or null, to run when the method returns or throws.
   */
  AROUND,
  /**
   * At the start. The hook's first parameter is an {@link Argument}, and its result replaces that.
   */
  REPLACE_ARGUMENT,
  /** Before each such call. */
  BEFORE_CALL,
  /** After each such call that returns. */
  AFTER_CALL,
  /**
   * In place of each such call. The hook's first parameters have no annotation, and take the call's
   * receiver and arguments. It returns the call's result.
   */
  INSTEAD_OF_CALL
}
