package dev.ambit.spring.internal.hosts.websocket;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.PrivateMember;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;
import org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler;

/**
 * Finds the application's WebSocket handlers and its STOMP channel, and gives their messages a
 * boundary.
 */
record SocketHandlers(SocketConnections connections, Coverage coverage) implements BeanHook {
  @Override
  public Object adopt(Object bean, String name) {
    if (bean instanceof SimpleUrlHandlerMapping mapping) {
      mapping.getUrlMap().forEach(this::bound);
    } else if (name.equals("clientInboundChannel")
        && ClassUtils.isPresent(
            "org.springframework.messaging.Message", getClass().getClassLoader())) {
      StompMessages.addTo(bean, connections);
      coverage.note("listener", name, "runs each STOMP message as a unit of work");
    } else {
      bound(name, bean);
    }
    return bean;
  }

  /** Spring offers decorators to STOMP alone, and these handlers have no setter. */
  private void bound(String name, Object handshakes) {
    String loss = "its messages get no context";
    PrivateMember field =
        handshakes instanceof WebSocketHttpRequestHandler
            ? PrivateMember.field(
                WebSocketHttpRequestHandler.class, "wsHandler", WebSocketHandler.class, loss)
            : handshakes instanceof SockJsHttpRequestHandler
                ? PrivateMember.field(
                    SockJsHttpRequestHandler.class,
                    "webSocketHandler",
                    WebSocketHandler.class,
                    loss)
                : null;
    if (field != null
        && field.get(handshakes) instanceof WebSocketHandler handler
        && !(handler instanceof BoundedSocketHandler)) {
      field.set(handshakes, new BoundedSocketHandler(handler, connections));
      coverage.note("listener", name, "runs each WebSocket message as a unit of work");
    }
  }
}
