package dev.ambit.servlet.internal.session;

import dev.ambit.Context;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ties session scopes to HTTP sessions. A session keeps only its scope's id, a random string, so it
 * stays serializable and its own id may change.
 */
public final class SessionScopes {
  /** Stored by containers that persist sessions, so this name and its string value are fixed. */
  public static final String ATTRIBUTE = "dev.ambit.session";

  private static final String SCOPE = "session";

  private final NamedScopes named;
  private final Scopes scopes;

  /** Two requests of one session must agree on its scope's id. */
  private final List<ReentrantLock> locks = Stream.generate(ReentrantLock::new).limit(32).toList();

  public SessionScopes(Scopes scopes) {
    this.scopes = scopes;
    named = NamedScopes.of(scopes, SCOPE);
  }

  /** Returns {@code context} with the scope of {@code link}'s session active, once that is used. */
  public Context activateIn(Context context, SessionLink link) {
    return named.activateIn(context, link);
  }

  /** Holds the request's session scope. Returns null if it has none and is not to create one. */
  @Nullable Lease hold(HttpServletRequest request, boolean create) {
    while (true) {
      HttpSession session = sessionOf(request, create);
      String id = session == null ? null : scopeId(session, create);
      if (session == null || id == null) {
        if (!create) {
          return null;
        }
        continue;
      }
      Lease hold = named.enter(id);
      // If the session ended just now, its listener may have missed the scope begun above.
      if (id.equals(storedId(session))) {
        return hold;
      }
      hold.end();
    }
  }

  public void end(@Nullable Object id) {
    if (id != null) {
      scopes.end(SCOPE, id);
    }
  }

  /** Returns null if there is none, or the session is no longer valid. */
  public static @Nullable String storedId(HttpSession session) {
    try {
      return (String) session.getAttribute(ATTRIBUTE);
    } catch (IllegalStateException invalidated) {
      return null;
    }
  }

  private @Nullable String scopeId(HttpSession session, boolean create) {
    ReentrantLock lock = locks.get(Math.floorMod(session.getId().hashCode(), locks.size()));
    lock.lock();
    try {
      String id = storedId(session);
      if (id == null && create) {
        id = UUID.randomUUID().toString();
        session.setAttribute(ATTRIBUTE, id);
      }
      return id;
    } finally {
      lock.unlock();
    }
  }

  private static @Nullable HttpSession sessionOf(HttpServletRequest request, boolean create) {
    try {
      return request.getSession(create);
    } catch (IllegalStateException e) {
      if (!create) {
        return null;
      }
      throw new IllegalStateException(
          "The session scope needs an HttpSession, and the container will not create one. Enable sessions, and use a session component before the response is committed.",
          e);
    }
  }
}
