package dev.ambit.spring.internal.hosts.session;

import dev.ambit.servlet.internal.session.SessionScopes;
import dev.ambit.spring.internal.StandIns;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.session.web.http.SessionRepositoryFilter;

/**
 * Stands just after Spring Session's filter, and sees what a request does to its session's scope,
 * id and life. It loads no session itself.
 */
record StoredSessionFilter(StoredSessions sessions) implements Filter {
  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getAttribute(SessionRepositoryFilter.SESSION_REPOSITORY_ATTR) == null) {
      chain.doFilter(request, response);
      return;
    }
    Watched watched = new Watched((HttpServletRequest) request, sessions);
    try {
      chain.doFilter(watched, response);
    } finally {
      if (request.isAsyncStarted()) {
        request.getAsyncContext().addListener(watched);
      } else {
        watched.finish();
      }
    }
  }

  private static final class Watched extends HttpServletRequestWrapper implements AsyncListener {
    private final StoredSessions sessions;

    /** The sessions of the scopes that this dispatch has used, by scope. */
    private final Map<String, HttpSession> used = new HashMap<>(2);

    private boolean finished;
    private @Nullable HttpSession standIn;

    Watched(HttpServletRequest request, StoredSessions sessions) {
      super(request);
      this.sessions = sessions;
    }

    @Override
    public @Nullable HttpSession getSession() {
      return getSession(true);
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
      HttpSession session = super.getSession(create);
      return session == null ? null : standInFor(session);
    }

    @Override
    public String changeSessionId() {
      String id = super.changeSessionId();
      HttpSession session = super.getSession(false);
      String scopeId = SessionScopes.storedId(session);
      if (scopeId != null) {
        sessions.moved(scopeId, id, Duration.ofSeconds(session.getMaxInactiveInterval()));
      }
      return id;
    }

    private synchronized HttpSession standInFor(HttpSession session) {
      if (standIn == null || StandIns.original(standIn) != session) {
        if (session.getAttribute(SessionStore.MOVED_TO) != null) {
          throw new IllegalStateException(
              "The request names a forwarding record as its session. Clear its session cookie.");
        }
        standIn =
            (HttpSession)
                StandIns.ofInterfaces(
                    session,
                    (method, arguments, call) -> {
                      boolean ours =
                          arguments.length > 0 && SessionScopes.ATTRIBUTE.equals(arguments[0]);
                      boolean ends =
                          method.getName().equals("invalidate")
                              || (ours && method.getName().equals("removeAttribute"));
                      String ending = ends ? SessionScopes.storedId(session) : null;
                      Object result = call.call();
                      if (ending != null) {
                        sessions.ended(ending);
                      } else if (ours) {
                        Optional.ofNullable(SessionScopes.storedId(session))
                            .ifPresent(scopeId -> use(scopeId, session));
                      }
                      return result;
                    });
      }
      return standIn;
    }

    /** A task may come after the request has finished. */
    private synchronized void use(String scopeId, HttpSession session) {
      sessions.use(
          scopeId, session.getId(), !finished && used.put(scopeId, session) == null ? 1 : 0);
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
      event.getAsyncContext().addListener(this);
    }

    @Override
    public void onComplete(AsyncEvent event) {
      finish();
    }

    @Override
    public void onError(AsyncEvent event) {
      finish();
    }

    @Override
    public void onTimeout(AsyncEvent event) {}

    synchronized void finish() {
      finished = true;
      used.forEach((scopeId, session) -> sessions.use(scopeId, session.getId(), -1));
      used.clear();
    }
  }
}
