package dev.ambit.spring.internal.beans;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Spring's request scope, for all units of work, and a websocket scope for those that STOMP does
 * not handle.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(
    name = "ambit.request-scope.enabled",
    havingValue = "true",
    matchIfMissing = true)
@ConditionalOnClass(
    name = {
      "jakarta.servlet.ServletRequest",
      "org.springframework.web.context.request.RequestScope"
    })
public final class ScopeConfiguration {
  ScopeConfiguration() {}

  @Bean
  static BeanFactoryPostProcessor ambitRequestScope() {
    return beans -> {
      beans.registerScope("request", new RequestBeans());
      if (beans.getRegisteredScope("websocket") == null) {
        beans.registerScope("websocket", new ScopedBeans("websocket"));
      }
    };
  }
}
