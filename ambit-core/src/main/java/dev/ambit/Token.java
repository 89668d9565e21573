package dev.ambit;

import java.util.NoSuchElementException;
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

  private final @Nullable Object earlier;

  Token(ContextVar<T> variable, Level level, @Nullable Object earlier) {
    this.variable = variable;
    this.level = level;
    this.earlier = earlier;
  }

  /** Returns the variable that was set. */
  public ContextVar<T> variable() {
    return variable;
  }

  /** Tells whether the variable was bound before it was set. A default does not count. */
  public boolean hasEarlierValue() {
    return earlier != Context.UNBOUND;
  }

  /**
   * Returns the value that was replaced, which may be null. A spent token still has it.
   *
   * @throws NoSuchElementException if the variable was not bound
   */
  @SuppressWarnings({"unchecked", "NullAway"}) // it was the variable's value
  public T earlierValue() {
    if (!hasEarlierValue()) {
      throw new NoSuchElementException(
          "'%s' was not bound before it was set. Ask hasEarlierValue() first."
              .formatted(variable.name()));
    }
    return (T) earlier;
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
    if (cell.head.top != level || level.callbacks != 0) {
      throw new IllegalStateException(
          ("This token for '%s' was made in another frame, strand or thread than the one now current on thread %s. "
                  + "Reset it where set(...) was called. If that frame has ended, the write is already undone.")
              .formatted(variable.name(), Thread.currentThread().getName()));
    }
    level = null;
    return earlier;
  }

  /** Gives the variable's name, never a value. */
  @Override
  public String toString() {
    return "Token[" + variable.name() + "]";
  }
}
