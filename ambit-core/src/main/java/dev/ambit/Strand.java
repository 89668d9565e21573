package dev.ambit;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A context that can be left and resumed, for work done in steps, such as a generator or a
 * connection's callbacks.
 *
 * <pre>{@code
 * Strand strand = Context.capture().strand();
 * strand.run(() -> USER.set("ada"));
 * strand.run(() -> greet(USER.get())); // later, on any thread
 * }</pre>
 *
 * <p>A strand keeps its writes, tokens, open frames and bridged state between entries, and hides
 * them from whoever enters it. It takes one entry at a time: a second is refused, not queued.
 * Leaving a strand happens-before the next entry.
 */
public final class Strand {
  private final StrandLevel level;

  Strand(Context start) {
    level = new StrandLevel(start);
  }

  /**
   * Runs {@code body} in this strand.
   *
   * @throws IllegalStateException if the strand is already entered
   */
  public void run(Runnable body) {
    requireNonNull(body, "body");
    try (Frame entry = enter()) {
      body.run();
    }
  }

  /** Like {@link #run}, for a body with a result or a checked exception. */
  public <R extends @Nullable Object, X extends Throwable> R call(Operation<R, X> body) throws X {
    requireNonNull(body, "body");
    try (Frame entry = enter()) {
      return body.call();
    }
  }

  /**
   * Enters this strand until the returned frame is closed.
   *
   * @throws IllegalStateException if the strand is already entered
   */
  public Frame enter() {
    return level.enter();
  }

  /**
   * Returns the strand's context: as it is now to the thread inside it, and as it was last left to
   * every other thread.
   */
  public Context snapshot() {
    return level.snapshot();
  }

  /** Gives the names of the bound variables, never their values. */
  @Override
  public String toString() {
    return "Strand" + new BindingsView(snapshot());
  }
}
