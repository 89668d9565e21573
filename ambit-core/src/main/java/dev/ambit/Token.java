package dev.ambit;

import org.jspecify.annotations.Nullable;

/**
 * The receipt for one {@link ContextVar#set}, with which {@link ContextVar#reset} undoes it. It
 * works once, in the frame or strand where it was made.
 *
 * @param <T> the type of the variable's value
 */
public final class Token<T extends @Nullable Object> {
  private final ContextVar<T> variable;

  /** Where the token is valid. Null once it is spent. */
  private @Nullable Level level;

  private @Nullable Object earlier;

  Token(ContextVar<T> variable, Level level, @Nullable Object earlier) {
    this.variable = variable;
    this.level = level;
    this.earlier = earlier;
  }

  /** Returns the value to put back, or {@link Context#UNBOUND}. */
  @Nullable Object spend(ContextVar<T> asking, Cell cell) {
    if (asking != variable) {
      throw new IllegalArgumentException(
          "'%s' cannot be reset with a token from another variable, '%s'. Pass the token to the variable whose set(...) returned it."
              .formatted(asking.name(), variable.name()));
    }
    if (level == null) {
      throw new IllegalStateException(
          "This token for '%s' is already spent. Each set(...) can be reset once."
              .formatted(variable.name()));
    }
    if (cell.top != level || level.callbacks != 0) {
      throw new IllegalStateException(
          ("This token for '%s' was made in another frame, strand or thread than the one now current on thread %s. "
                  + "Reset it where set(...) was called. If that frame has ended, the write is already undone.")
              .formatted(variable.name(), Thread.currentThread().getName()));
    }
    Object value = earlier;
    level = null;
    earlier = null;
    return value;
  }

  /** Gives the variable's name, never a value. */
  @Override
  public String toString() {
    return "Token[" + variable.name() + "]";
  }
}
