package dev.ambit.servlet;

import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.servlet.internal.websocket.ScopingConfigurator;
import jakarta.servlet.ServletContext;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.List;

/**
 * Deploys WebSocket endpoints whose every connection has a context and a "websocket" scope.
 *
 * <p>The context begins from the lifespan's state, and keeps what the callbacks set. The scope
 * lasts until the connection closes, however quiet it is. Nothing of the handshake request is
 * inherited.
 */
public final class WebSockets {
  private WebSockets() {}

  /**
   * Deploys a {@link ServerEndpoint} class. It must have an {@code @OnClose} method, even an empty
   * one, and {@code ambit-proxy} must be on the class path.
   */
  public static void add(ServletContext servletContext, Class<?> annotatedEndpoint) {
    ServerEndpoint annotation = annotatedEndpoint.getAnnotation(ServerEndpoint.class);
    if (annotation == null) {
      throw new IllegalArgumentException(
          annotatedEndpoint.getName()
              + " has no @ServerEndpoint. Add one, or pass a ServerEndpointConfig.");
    }
    ServerEndpointConfig.Builder config =
        ServerEndpointConfig.Builder.create(annotatedEndpoint, annotation.value())
            .subprotocols(List.of(annotation.subprotocols()))
            .encoders(List.of(annotation.encoders()))
            .decoders(List.of(annotation.decoders()));
    if (annotation.configurator() != ServerEndpointConfig.Configurator.class) {
      try {
        config.configurator(annotation.configurator().getConstructor().newInstance());
      } catch (ReflectiveOperationException e) {
        throw new IllegalArgumentException(
            annotation.configurator().getName()
                + " cannot be made. Give it a public constructor without parameters.",
            e);
      }
    }
    add(servletContext, config.build());
  }

  /** Deploys an endpoint. Call it after the container's own WebSocket initializer has run. */
  public static void add(ServletContext servletContext, ServerEndpointConfig config) {
    WebApplication application =
        WebApplication.find(servletContext)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "Ambit is not installed in this web application. Call AmbitListener.install first."));
    if (!(servletContext.getAttribute(ServerContainer.class.getName())
        instanceof ServerContainer container)) {
      throw new IllegalStateException(
          "This web application has no WebSocket container yet. Add the container's WebSocket initializer before yours, or call this from a ServletContextListener.");
    }
    ServerEndpointConfig scoped =
        ServerEndpointConfig.Builder.create(config.getEndpointClass(), config.getPath())
            .subprotocols(config.getSubprotocols())
            .extensions(config.getExtensions())
            .encoders(config.getEncoders())
            .decoders(config.getDecoders())
            .configurator(new ScopingConfigurator(application, config))
            .build();
    scoped.getUserProperties().putAll(config.getUserProperties());
    try {
      container.addEndpoint(scoped);
    } catch (DeploymentException e) {
      throw new IllegalArgumentException(
          "The container refused the endpoint at " + config.getPath() + ": " + e.getMessage(), e);
    }
  }
}
