package dev.ambit.inject;

import java.util.ArrayList;
import java.util.Arrays;

/**
 * Added to a component's exception as a suppressed one. It grows as the exception leaves each
 * component that asked.
 */
final class FailureNote extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String component;
  private final ArrayList<String> chain = new ArrayList<>();

  private FailureNote(String component) {
    super(null, null, false, false);
    this.component = component;
  }

  /**
   * @param own whether the component's own code threw it, and not one that it needs
   */
  static void add(Throwable failure, Recipe recipe, boolean own) {
    FailureNote note =
        Arrays.stream(failure.getSuppressed())
            .filter(FailureNote.class::isInstance)
            .map(FailureNote.class::cast)
            .findFirst()
            .orElse(null);
    if (note == null && own) {
      note = new FailureNote(recipe.key() + ", from " + recipe.origin());
      failure.addSuppressed(note);
    }
    if (note != null) {
      note.askedBy(recipe.key().toString());
    }
  }

  private synchronized void askedBy(String asker) {
    if (chain.contains(asker)) {
      chain.clear(); // one exception object is being thrown again
    }
    chain.add(0, asker);
  }

  @Override
  public synchronized String getMessage() {
    return "While making " + component + ". Asked for by: " + String.join(" -> ", chain);
  }
}
