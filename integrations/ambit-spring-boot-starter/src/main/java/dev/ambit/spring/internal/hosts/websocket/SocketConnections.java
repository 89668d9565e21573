package dev.ambit.spring.internal.hosts.websocket;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.WorkFrame;
import dev.ambit.scope.Hold;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import dev.ambit.servlet.internal.context.ScopeCleanups;
import dev.ambit.spi.internal.Captures;
import dev.ambit.spring.internal.bridges.Logins;
import dev.ambit.spring.internal.lifespan.Boundaries;
import java.security.Principal;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** The open WebSocket connections of one application, each with its websocket scope. */
final class SocketConnections {
  private static final ContextVar<Connection> CURRENT = ContextVar.named("ambit.connection");

  private final Boundaries boundaries;
  private final Supplier<Optional<Logins>> logins;
  private final Map<String, Connection> open = new ConcurrentHashMap<>();

  /**
   * @param scope null if it opened during shutdown
   */
  private record Connection(String id, @Nullable Lease scope) {}

  SocketConnections(BeanFactory beans, boolean logins) {
    boundaries = Boundaries.of(beans);
    this.logins =
        SingletonSupplier.of(
                () ->
                    Optional.ofNullable(
                        logins ? beans.getBeanProvider(Logins.class).getIfAvailable() : null))
            ::obtain;
  }

  void opened(String id, String label) {
    NamedScopes scopes = requireNonNull(NamedScopes.in(boundaries.state(), "websocket"));
    open.put(id, new Connection(id, scopes.tryOpen(label)));
  }

  /** The scope closes once the messages that are still being handled have ended. */
  void closed(String id) {
    Connection connection = open.remove(id);
    Lease scope = connection == null ? null : connection.scope;
    if (scope != null) {
      Captures.withBridgedOf(boundaries.state(), Context.empty())
          .run(() -> ScopeCleanups.logging(scope::end));
    }
  }

  /** Begins a unit of work on the calling thread, as the connection's user and in its scope. */
  WorkFrame enter(@Nullable String id, @Nullable Principal user, String label) {
    // A queued STOMP message may outlast its connection. Its task then still has the scope.
    Connection connection =
        CURRENT.isBound() && CURRENT.get().id.equals(id)
            ? CURRENT.get()
            : id == null ? null : open.get(id);
    Lease scope = connection == null ? null : connection.scope;
    WorkFrame work =
        boundaries.enter(
            label,
            start ->
                connection == null || scope == null
                    ? start
                    : scope.activateIn(start.with(CURRENT, connection)));
    if (scope != null && Scopes.CURRENT.isBound()) {
      Hold hold = Scopes.CURRENT.get().hold();
      work.whenEnded(() -> ScopeCleanups.logging(hold::close));
    }
    logins.get().ifPresent(security -> security.runAs(user));
    return work;
  }
}
