package dev.ambit.servlet.internal.websocket;

import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A WebSocket session whose message handlers run in the connection's context. */
final class ScopedSession implements InvocationHandler {
  private static final String PROPERTY = ScopedSession.class.getName();

  private final Session delegate;
  private final SocketConnection connection;
  private final Map<MessageHandler, MessageHandler> wrappers = new ConcurrentHashMap<>();

  private ScopedSession(Session delegate, SocketConnection connection) {
    this.delegate = delegate;
    this.connection = connection;
  }

  static Session of(Session session, SocketConnection connection) {
    Session scoped =
        (Session)
            java.lang.reflect.Proxy.newProxyInstance(
                Session.class.getClassLoader(),
                new Class<?>[] {Session.class},
                new ScopedSession(session, connection));
    session.getUserProperties().put(PROPERTY, scoped);
    return scoped;
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, Object @Nullable [] given)
      throws Throwable {
    Object[] arguments = given == null ? new Object[0] : given;
    switch (method.getName()) {
      case "addMessageHandler" -> {
        MessageHandler handler = (MessageHandler) arguments[arguments.length - 1];
        boolean partial =
            arguments.length == 1
                ? !(handler instanceof MessageHandler.Whole<?>)
                : method.getParameterTypes()[1] == MessageHandler.Partial.class;
        Class<?> type = arguments.length == 1 ? messageType(handler) : (Class<?>) arguments[0];
        add(type, handler, partial);
        return null;
      }
      case "removeMessageHandler" -> {
        MessageHandler wrapper = wrappers.remove((MessageHandler) arguments[0]);
        if (wrapper != null) {
          delegate.removeMessageHandler(wrapper);
        }
        return null;
      }
      case "getMessageHandlers" -> {
        return Set.copyOf(wrappers.keySet());
      }
      case "getOpenSessions" -> {
        // So that an endpoint can tell its own session from the others.
        return delegate.getOpenSessions().stream()
            .map(ScopedSession::wrapperOf)
            .collect(Collectors.toSet());
      }
      case "equals" -> {
        return self == arguments[0];
      }
      default -> {
        return ReflectiveCalls.invoke(method, delegate, arguments);
      }
    }
  }

  private static Object wrapperOf(Session session) {
    try {
      return session.getUserProperties().getOrDefault(PROPERTY, session);
    } catch (IllegalStateException closed) {
      return session;
    }
  }

  @SuppressWarnings("unchecked") // the handler was declared for this type
  private <T> void add(Class<T> type, MessageHandler handler, boolean partial) {
    if (partial) {
      MessageHandler.Partial<T> wrapper =
          new PartialHandler<>((MessageHandler.Partial<T>) handler, connection);
      delegate.addMessageHandler(type, wrapper);
      wrappers.put(handler, wrapper);
    } else {
      MessageHandler.Whole<T> wrapper =
          new WholeHandler<>((MessageHandler.Whole<T>) handler, connection);
      delegate.addMessageHandler(type, wrapper);
      wrappers.put(handler, wrapper);
    }
  }

  private record WholeHandler<T>(MessageHandler.Whole<T> handler, SocketConnection connection)
      implements MessageHandler.Whole<T> {
    @Override
    public void onMessage(T message) {
      connection.run(SocketConnection.Event.MESSAGE, () -> handler.onMessage(message));
    }
  }

  private record PartialHandler<T>(MessageHandler.Partial<T> handler, SocketConnection connection)
      implements MessageHandler.Partial<T> {
    @Override
    public void onMessage(T part, boolean last) {
      connection.run(SocketConnection.Event.MESSAGE, () -> handler.onMessage(part, last));
    }
  }

  private static Class<?> messageType(MessageHandler handler) {
    return Arrays.stream(handler.getClass().getMethods())
        .filter(
            method ->
                method.getName().equals("onMessage")
                    && !method.isBridge()
                    && method.getParameterCount() > 0)
        .<Class<?>>map(method -> method.getParameterTypes()[0])
        .filter(type -> type != Object.class)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The message type of this handler cannot be told from its class. Use addMessageHandler(type, handler)."));
  }
}
