package dev.ambit.servlet;

import dev.ambit.Operation;
import dev.ambit.lifespan.Admission;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One WebSocket connection's context and scope. */
final class SocketConnection {

  /** The container's calls to an endpoint. */
  enum Event {
    OPEN,
    MESSAGE,
    ERROR,
    CLOSE
  }

  private final Started application;
  private final String path;

  /**
   * Made at the first callback, since a container may make an endpoint and then refuse the upgrade.
   */
  private @Nullable SharedContext shared;

  /** The connection's own hold, and one for each callback in progress. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final AtomicBoolean ended = new AtomicBoolean();
  private @Nullable Lease hold;

  SocketConnection(Started application, String path) {
    this.application = application;
    this.path = path;
  }

  /** Runs a callback. Shutdown waits for callbacks, not for connections, which may never close. */
  <R extends @Nullable Object, X extends Throwable> R on(Event event, Operation<R, X> callback)
      throws X {
    try (Admission admission = application.lifespan.tryAdmit().orElse(null)) {
      if (admission == null && (event == Event.OPEN || event == Event.MESSAGE)) {
        throw new RejectedExecutionException(
            "The application is stopping, and takes no more WebSocket messages.");
      }
      SharedContext context = shared(admission != null);
      boolean last = true;
      users.incrementAndGet();
      try (SharedContext.Turn turn = context.begin(context.context().withBridgedState())) {
        try {
          R result = callback.call();
          last = false;
          return result;
        } finally {
          turn.share();
          // Not every container follows a failed opening with a close.
          leave(event == Event.CLOSE || (event == Event.OPEN && last));
        }
      }
    }
  }

  void run(Event event, Runnable callback) {
    on(
        event,
        () -> {
          callback.run();
          return event;
        });
  }

  private synchronized SharedContext shared(boolean admitted) {
    if (shared == null) {
      hold = admitted ? NamedScopes.of(application.scopes, "websocket").open(this) : null;
      shared =
          new SharedContext(hold == null ? application.state : hold.activateIn(application.state));
    }
    return shared;
  }

  private void leave(boolean ends) {
    int leaving = ends && !ended.getAndSet(true) ? 2 : 1;
    if (users.addAndGet(-leaving) == 0 && hold != null) {
      Cleanups.logging(hold::end);
    }
  }

  @Override
  public String toString() {
    return "connection to " + path;
  }
}
