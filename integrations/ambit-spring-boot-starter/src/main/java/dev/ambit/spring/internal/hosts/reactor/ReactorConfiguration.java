package dev.ambit.spring.internal.hosts.reactor;

import dev.ambit.reactor.AmbitReactor;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Has pipelines carry context. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "reactor.core.publisher.Flux")
@ConditionalOnBooleanProperty(name = "ambit.reactor.enabled", matchIfMissing = true)
public final class ReactorConfiguration {
  ReactorConfiguration() {}

  /** This early, since a bean may assemble a shared pipeline in its constructor. */
  @Bean
  static BeanFactoryPostProcessor ambitReactor() {
    return beans -> AmbitReactor.install();
  }

  /**
   * And again, to be after the hooks and accessors that beans have added, as Spring Security's do.
   */
  @Bean
  SmartInitializingSingleton ambitReactorLast() {
    return AmbitReactor::install;
  }
}
