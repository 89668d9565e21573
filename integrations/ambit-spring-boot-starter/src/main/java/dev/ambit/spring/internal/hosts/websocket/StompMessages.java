package dev.ambit.spring.internal.hosts.websocket;

import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.WorkFrame;
import org.jspecify.annotations.Nullable;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.MessageHeaders;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.messaging.support.ExecutorSubscribableChannel;

/**
 * Runs each handler of a client's STOMP message as a unit of work, whichever executor the channel
 * has.
 */
record StompMessages(SocketConnections connections) implements ExecutorChannelInterceptor {
  private static final ContextVar<WorkFrame> FRAME = ContextVar.named("ambit.stomp");

  /** First, so that the application's interceptors run inside. */
  static void addTo(Object channel, SocketConnections connections) {
    if (channel instanceof ExecutorSubscribableChannel inbound
        && !inbound.getInterceptors().contains(new StompMessages(connections))) {
      inbound.addInterceptor(0, new StompMessages(connections));
    }
  }

  @Override
  public Message<?> beforeHandle(
      Message<?> message, MessageChannel channel, MessageHandler handler) {
    MessageHeaders headers = message.getHeaders();
    String destination = SimpMessageHeaderAccessor.getDestination(headers);
    FRAME.set(
        connections.enter(
            SimpMessageHeaderAccessor.getSessionId(headers),
            SimpMessageHeaderAccessor.getUser(headers),
            "STOMP "
                + (destination == null
                    ? SimpMessageHeaderAccessor.getMessageType(headers)
                    : destination)));
    return message;
  }

  @Override
  public void afterMessageHandled(
      Message<?> message,
      MessageChannel channel,
      MessageHandler handler,
      @Nullable Exception failure) {
    try (WorkFrame work = FRAME.get()) {
      if (failure != null) {
        work.failed(failure);
      }
    }
  }
}
