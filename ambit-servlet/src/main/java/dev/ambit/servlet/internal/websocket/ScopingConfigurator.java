package dev.ambit.servlet.internal.websocket;

import dev.ambit.servlet.internal.request.RunningApplication;
import dev.ambit.servlet.internal.request.WebApplication;
import jakarta.websocket.Endpoint;
import jakarta.websocket.Extension;
import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.List;
import java.util.function.BiFunction;

/** Leaves the handshake to the user's configurator, and wraps the endpoint that it makes. */
public final class ScopingConfigurator extends ServerEndpointConfig.Configurator {
  private final WebApplication application;
  private final ServerEndpointConfig.Configurator delegate;
  private final String path;
  private final BiFunction<Object, SocketConnection, Object> wrapper;

  public ScopingConfigurator(WebApplication application, ServerEndpointConfig config) {
    this.application = application;
    this.delegate = config.getConfigurator();
    this.path = config.getPath();
    this.wrapper =
        Endpoint.class.isAssignableFrom(config.getEndpointClass())
            ? (endpoint, connection) -> new ScopedEndpoint((Endpoint) endpoint, connection)
            : AnnotatedEndpoints.wrapperFor(config.getEndpointClass());
  }

  @Override
  @SuppressWarnings("unchecked") // containers need an Endpoint or the annotated class, not a T
  public <T> T getEndpointInstance(Class<T> type) throws InstantiationException {
    RunningApplication started =
        application
            .started()
            .orElseThrow(
                () -> new InstantiationException("The application's lifespan has not started."));
    T endpoint = started.state.call(() -> delegate.getEndpointInstance(type));
    return (T) wrapper.apply(endpoint, new SocketConnection(started, path));
  }

  @Override
  public void modifyHandshake(
      ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
    delegate.modifyHandshake(config, request, response);
  }

  @Override
  public boolean checkOrigin(String origin) {
    return delegate.checkOrigin(origin);
  }

  @Override
  public String getNegotiatedSubprotocol(List<String> supported, List<String> requested) {
    return delegate.getNegotiatedSubprotocol(supported, requested);
  }

  @Override
  public List<Extension> getNegotiatedExtensions(
      List<Extension> installed, List<Extension> requested) {
    return delegate.getNegotiatedExtensions(installed, requested);
  }
}
