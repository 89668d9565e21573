package dev.ambit.servlet.internal.websocket;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import dev.ambit.servlet.internal.context.ScopeCleanups;
import dev.ambit.servlet.internal.context.SharedContext;
import dev.ambit.servlet.internal.request.RunningApplication;
import dev.ambit.spi.internal.Captures;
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

  private final RunningApplication application;
  private final String path;

  /**
   * Made at the first callback, since a container may make an endpoint and then refuse the upgrade.
   */
  private @Nullable SharedContext shared;

  /** The connection's own hold, and one for each callback in progress. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final AtomicBoolean ended = new AtomicBoolean();
  private @Nullable Lease hold;

  SocketConnection(RunningApplication application, String path) {
    this.application = application;
    this.path = path;
  }

  /**
   * Runs a callback as a unit of work. Shutdown waits for callbacks, not for connections, which may
   * never close.
   */
  <R extends @Nullable Object, X extends Throwable> R on(Event event, Operation<R, X> callback)
      throws X {
    UnitOfWork work = application.boundary.tryBegin(this, null, state -> shared(true).context());
    if (work == null && (event == Event.OPEN || event == Event.MESSAGE)) {
      throw new RejectedExecutionException(
          "The application is stopping, and takes no more WebSocket messages.");
    }
    SharedContext context = shared(false);
    Context start = work == null ? context.context() : work.context();
    boolean failed = true;
    users.incrementAndGet();
    try (SharedContext.Turn turn = context.begin(Captures.beginning(start))) {
      try {
        R result = work == null ? callback.call() : work.watching(callback);
        failed = false;
        return result;
      } finally {
        turn.finish(true);
        // Not every container follows a failed opening with a close.
        boolean ends = event == Event.CLOSE || (event == Event.OPEN && failed);
        if (work == null) {
          leave(ends);
        } else {
          work.whenClosed(() -> leave(ends));
          work.end(Context.capture());
        }
      }
    } finally {
      if (work != null) {
        work.end(start); // in case the context could not be entered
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
      hold = admitted ? NamedScopes.of(application.scopes, "websocket").tryOpen(this) : null;
      shared =
          new SharedContext(hold == null ? application.state : hold.activateIn(application.state));
    }
    return shared;
  }

  private void leave(boolean ends) {
    int leaving = ends && !ended.getAndSet(true) ? 2 : 1;
    if (users.addAndGet(-leaving) == 0 && hold != null) {
      ScopeCleanups.logging(hold::end);
    }
  }

  @Override
  public String toString() {
    return "connection to " + path;
  }
}
