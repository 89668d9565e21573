package dev.ambit.spring.internal.boundaries;

import dev.ambit.spring.internal.Fields;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;
import org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler;

/**
 * Finds the application's WebSocket handlers and its STOMP channel, and gives their messages a
 * boundary.
 */
record SocketHandlers(SocketConnections connections) implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof SimpleUrlHandlerMapping mapping) {
      mapping.getUrlMap().values().forEach(this::adopt);
    } else if (name.equals("clientInboundChannel")
        && ClassUtils.isPresent(
            "org.springframework.messaging.Message", getClass().getClassLoader())) {
      StompMessages.addTo(bean, connections);
    } else {
      adopt(bean);
    }
    return bean;
  }

  /** Spring offers decorators to STOMP alone, and these handlers have no setter. */
  private void adopt(Object handshakes) {
    String field =
        handshakes instanceof WebSocketHttpRequestHandler
            ? "wsHandler"
            : handshakes instanceof SockJsHttpRequestHandler ? "webSocketHandler" : null;
    if (field != null
        && Fields.get(handshakes, field) instanceof WebSocketHandler handler
        && !(handler instanceof BoundedSocketHandler)) {
      Fields.set(handshakes, field, new BoundedSocketHandler(handler, connections));
    }
  }
}
