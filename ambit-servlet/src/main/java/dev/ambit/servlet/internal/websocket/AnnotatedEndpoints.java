package dev.ambit.servlet.internal.websocket;

import static java.util.Objects.requireNonNull;

import dev.ambit.proxy.internal.Subclasses;
import jakarta.websocket.OnClose;
import jakarta.websocket.OnError;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Wraps instances of an annotated endpoint class, which containers call by reflection. */
final class AnnotatedEndpoints {
  private static final Map<Class<? extends Annotation>, SocketConnection.Event> EVENTS =
      Map.of(
          OnOpen.class,
          SocketConnection.Event.OPEN,
          OnMessage.class,
          SocketConnection.Event.MESSAGE,
          OnError.class,
          SocketConnection.Event.ERROR,
          OnClose.class,
          SocketConnection.Event.CLOSE);

  private AnnotatedEndpoints() {}

  static BiFunction<Object, SocketConnection, Object> wrapperFor(Class<?> type) {
    Map<Method, SocketConnection.Event> callbacks = new HashMap<>();
    for (Method method : type.getMethods()) {
      EVENTS.forEach(
          (annotation, event) -> {
            if (method.isAnnotationPresent(annotation) && !method.isBridge()) {
              callbacks.put(method, event);
            }
          });
    }
    if (!callbacks.containsValue(SocketConnection.Event.CLOSE)) {
      throw new IllegalArgumentException(
          type.getName()
              + " has no public @OnClose method, so nothing would end its connections' scopes. Add one, even if it is empty.");
    }
    if (Modifier.isFinal(type.getModifiers())
        || callbacks.keySet().stream()
            .anyMatch(method -> Modifier.isFinal(method.getModifiers()))) {
      throw new IllegalArgumentException(
          type.getName()
              + " or one of its callbacks is final, so they cannot be wrapped. Remove 'final'.");
    }
    Function<InvocationHandler, Object> subclass = subclassOf(type, callbacks.keySet());
    return (endpoint, connection) ->
        subclass.apply(
            (self, method, arguments) ->
                connection.<@Nullable Object, Throwable>on(
                    requireNonNull(callbacks.get(method)),
                    () -> ReflectiveCalls.invoke(method, endpoint, arguments)));
  }

  private static Function<InvocationHandler, Object> subclassOf(
      Class<?> type, Set<Method> callbacks) {
    try {
      return Subclasses.intercepting(type, callbacks);
    } catch (NoClassDefFoundError missing) {
      throw new IllegalStateException(
          "An annotated endpoint needs dev.ambit:ambit-proxy. Add that dependency, or extend jakarta.websocket.Endpoint.",
          missing);
    }
  }
}
