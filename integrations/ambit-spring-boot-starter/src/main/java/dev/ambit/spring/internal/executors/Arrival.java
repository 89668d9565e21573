package dev.ambit.spring.internal.executors;

import dev.ambit.Context;
import dev.ambit.internal.CaptureReason;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.NamedScopes;
import dev.ambit.spi.internal.Captures;
import org.jspecify.annotations.Nullable;

/** How a task's context is put on the thread that runs it. */
public enum Arrival {
  /** In place of all that the thread has. Ambit is outermost. */
  REPLACING,
  /** Beside what the executor's own code has just put there. */
  ADDING,
  /**
   * Not at all. The thread is only put back as it was, so that the next task does not take
   * leftovers for its executor's doing.
   */
  TIDYING,
  /** Not at all, on a worker that is cleared first. */
  CLEARING;

  /** Returns the context to enter on the calling thread, or null for none. */
  public @Nullable Context contextFor(Context captured) {
    return switch (this) {
      case REPLACING -> captured;
      case ADDING -> isInOtherWork(captured) ? captured : Captures.addedToOwn(captured);
      // Inside other work, that has the thread and will clean it.
      case CLEARING -> Scopes.CURRENT.isBound() ? null : Context.empty();
      case TIDYING ->
          Scopes.CURRENT.isBound()
              ? null
              : Captures.withBridged(Captures.bindings(), CaptureReason.PAUSE);
    };
  }

  /** An executor may run a task on the thread of another request, whose state that then is. */
  private static boolean isInOtherWork(Context captured) {
    Context own = Captures.bindings();
    NamedScopes requests = NamedScopes.in(own, "request");
    Object scope = requests == null ? null : requests.activeIn(own);
    return requests != null && scope != null && scope != requests.activeIn(captured);
  }
}
