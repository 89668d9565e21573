package dev.ambit.servlet.internal.session;

import dev.ambit.scope.internal.LazyScope;
import dev.ambit.scope.internal.Lease;
import dev.ambit.servlet.internal.context.ScopeCleanups;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One request's way to its session scope. It touches the {@link HttpSession} only when that scope
 * is used or held, and lets go of the live request when the request ends.
 */
public final class SessionLink implements LazyScope {
  private final SessionScopes sessions;
  private final ReentrantLock lock = new ReentrantLock();

  /** More than one if the session was invalidated and a new one begun. */
  private final List<Lease> holds = new ArrayList<>(0);

  private volatile @Nullable Lease current;
  private volatile @Nullable HttpServletRequest request;

  public SessionLink(SessionScopes sessions) {
    this.sessions = sessions;
  }

  /** Takes the innermost request, since a filter may supply sessions through a wrapper. */
  public void use(HttpServletRequest innermost) {
    request = innermost;
  }

  /** Waits for any look-up in progress, since the container is about to recycle the request. */
  public void forgetRequest() {
    lock.lock();
    try {
      request = null;
    } finally {
      lock.unlock();
    }
  }

  /** Tells whether the request holds a session's scope, and so must {@link #release} it. */
  public boolean isUsed() {
    return current != null;
  }

  @Override
  public @Nullable Lease find() {
    return resolve(false);
  }

  @Override
  public Lease begin() {
    Lease hold = resolve(true);
    if (hold == null) {
      throw new IllegalStateException(
          "The session scope cannot be reached, because the request has ended. Use a session component before the response is complete, and submit later work through scopes.holding(executor).");
    }
    return hold;
  }

  private @Nullable Lease resolve(boolean create) {
    Lease known = current;
    if (known != null && !known.isEnding()) {
      return known;
    }
    lock.lock();
    try {
      HttpServletRequest live = request;
      if (live != null && (current == null || current.isEnding())) {
        Lease hold = sessions.hold(live, create);
        if (hold != null) {
          holds.add(hold);
          current = hold;
        }
      }
      return current;
    } finally {
      lock.unlock();
    }
  }

  /** Called once the request scope has closed, since its components may use the session's. */
  public void release() {
    holds.forEach(hold -> ScopeCleanups.logging(hold::close));
  }
}
