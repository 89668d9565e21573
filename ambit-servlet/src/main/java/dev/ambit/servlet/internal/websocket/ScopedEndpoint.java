package dev.ambit.servlet.internal.websocket;

import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a programmatic endpoint's callbacks in its connection's context. */
final class ScopedEndpoint extends Endpoint {
  private final Endpoint delegate;
  private final SocketConnection connection;
  private volatile @Nullable Session scoped;

  ScopedEndpoint(Endpoint delegate, SocketConnection connection) {
    this.delegate = delegate;
    this.connection = connection;
  }

  @Override
  public void onOpen(Session session, EndpointConfig config) {
    Session wrapped = ScopedSession.of(session, connection);
    scoped = wrapped;
    connection.run(SocketConnection.Event.OPEN, () -> delegate.onOpen(wrapped, config));
  }

  @Override
  public void onError(Session session, Throwable failure) {
    connection.run(
        SocketConnection.Event.ERROR,
        () -> delegate.onError(Objects.requireNonNullElse(scoped, session), failure));
  }

  @Override
  public void onClose(Session session, CloseReason reason) {
    connection.run(
        SocketConnection.Event.CLOSE,
        () -> delegate.onClose(Objects.requireNonNullElse(scoped, session), reason));
  }
}
