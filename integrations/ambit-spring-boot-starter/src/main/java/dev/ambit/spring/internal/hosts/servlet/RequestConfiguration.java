package dev.ambit.spring.internal.hosts.servlet;

import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.beans.ScopedBeans;
import dev.ambit.spring.internal.bridges.HostBridges;
import java.util.List;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.context.request.RequestScope;

/**
 * Spring's request scope and RequestContextHolder, for all units of work and their tasks, with or
 * without a server.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {
      "jakarta.servlet.ServletRequest",
      "org.springframework.web.context.request.RequestScope"
    })
public final class RequestConfiguration {
  RequestConfiguration() {}

  /**
   * A scope of the application's own stays. STOMP brings a websocket scope, and plain handlers get
   * this one.
   */
  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.request-scope.enabled", matchIfMissing = true)
  static BeanFactoryPostProcessor ambitRequestScope(Coverage coverage) {
    return beans -> {
      Object requests = beans.getRegisteredScope("request");
      if (requests == null || requests.getClass() == RequestScope.class) {
        beans.registerScope("request", new RequestBeans());
      } else {
        coverage.note(
            "scope", "request", "is left as it is: the application has registered its own");
      }
      if (beans.getRegisteredScope("websocket") == null) {
        beans.registerScope("websocket", new ScopedBeans("websocket"));
      }
    };
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.bridges.request", matchIfMissing = true)
  HostBridges ambitRequestBridge() {
    return new HostBridges(List.of(new RequestBridge()));
  }
}
