package dev.ambit.spring.internal.beans;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Gives an application with no servlet API, such as a worker or a WebFlux server, a request scope
 * for its units of work.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingClass("jakarta.servlet.ServletRequest")
@ConditionalOnBooleanProperty(name = "ambit.request-scope.enabled", matchIfMissing = true)
public final class ScopeConfiguration {
  ScopeConfiguration() {}

  @Bean
  static BeanFactoryPostProcessor ambitScopeOfWork() {
    return beans -> {
      if (beans.getRegisteredScope("request") == null) {
        beans.registerScope("request", new ScopedBeans("request"));
      }
    };
  }
}
