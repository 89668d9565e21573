package dev.ambit.spring.internal.hosts.websocket;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Gives each WebSocket or STOMP message a boundary. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {
      "org.springframework.web.socket.WebSocketHandler",
      "org.springframework.web.servlet.DispatcherServlet"
    })
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "ambit.boundaries.websockets", matchIfMissing = true)
public final class SocketConfiguration {
  SocketConfiguration() {}

  @Bean
  static BeanHook ambitSocketHandlers(BeanFactory beans, Environment environment) {
    return new SocketHandlers(
        new SocketConnections(beans, AmbitProperties.of(environment).bridges().security()),
        Coverage.of(beans));
  }
}
