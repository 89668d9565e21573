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

  /** Made by the first look-up. */
  private volatile @Nullable Lookups lookups;

  private volatile @Nullable Lease current;
  private volatile @Nullable HttpServletRequest request;

  /**
   * @param holds more than one if the session was invalidated and a new one begun
   */
  private record Lookups(ReentrantLock lock, List<Lease> holds) {}

  public SessionLink(SessionScopes sessions) {
    this.sessions = sessions;
  }

  /** Takes the innermost request, since a filter may supply sessions through a wrapper. */
  public void use(HttpServletRequest innermost) {
    request = innermost;
  }

  /** Waits for any look-up in progress, since the container is about to recycle the request. */
  @SuppressWarnings("LockNotBeforeTry") // taken only to wait
  public void forgetRequest() {
    request = null; // first, so that a look-up which is not seen here finds no request
    Lookups begun = lookups;
    if (begun != null) {
      begun.lock.lock();
      begun.lock.unlock();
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
    Lookups begun = lookups();
    begun.lock.lock();
    try {
      HttpServletRequest live = request;
      if (live != null && (current == null || current.isEnding())) {
        Lease hold = sessions.hold(live, create);
        if (hold != null) {
          begun.holds.add(hold);
          current = hold;
        }
      }
      return current;
    } finally {
      begun.lock.unlock();
    }
  }

  private synchronized Lookups lookups() {
    Lookups begun = lookups;
    if (begun == null) {
      begun = new Lookups(new ReentrantLock(), new ArrayList<>(0));
      lookups = begun;
    }
    return begun;
  }

  /** Called once the request scope has closed, since its components may use the session's. */
  public void release() {
    lookups().holds.forEach(hold -> ScopeCleanups.logging(hold::close));
  }
}
