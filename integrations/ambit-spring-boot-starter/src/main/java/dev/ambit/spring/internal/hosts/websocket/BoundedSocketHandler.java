package dev.ambit.spring.internal.hosts.websocket;

import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.handler.WebSocketHandlerDecorator;

/** Runs each of a WebSocket handler's callbacks as a unit of work. */
final class BoundedSocketHandler extends WebSocketHandlerDecorator {
  private final SocketConnections connections;

  private interface Callback {
    void run() throws Exception;
  }

  BoundedSocketHandler(WebSocketHandler handler, SocketConnections connections) {
    super(handler);
    this.connections = connections;
  }

  @Override
  public void afterConnectionEstablished(WebSocketSession session) throws Exception {
    connections.opened(session.getId(), "connection to " + pathOf(session));
    run(session, () -> super.afterConnectionEstablished(session));
  }

  @Override
  public void handleMessage(WebSocketSession session, WebSocketMessage<?> message)
      throws Exception {
    run(session, () -> super.handleMessage(session, message));
  }

  @Override
  public void handleTransportError(WebSocketSession session, Throwable failure) throws Exception {
    run(session, () -> super.handleTransportError(session, failure));
  }

  @Override
  public void afterConnectionClosed(WebSocketSession session, CloseStatus status) throws Exception {
    try {
      run(session, () -> super.afterConnectionClosed(session, status));
    } finally {
      connections.closed(session.getId());
    }
  }

  private void run(WebSocketSession session, Callback callback) throws Exception {
    connections
        .enter(session.getId(), session.getPrincipal(), "message to " + pathOf(session))
        .callAndClose(
            () -> {
              callback.run();
              return callback;
            });
  }

  private static String pathOf(WebSocketSession session) {
    java.net.URI uri = session.getUri();
    return uri == null ? "a WebSocket" : uri.getRawPath();
  }
}
