package dev.ambit.spring.internal.hosts.clients;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Adds the baggage to Spring's HTTP clients, and shows their calls in the toolbar. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.web.client.RestClient")
public final class ClientConfiguration {
  ClientConfiguration() {}

  @Bean
  @ConditionalOnWebApplication
  static BeanHook ambitToolbarOnClients(Environment environment) {
    return Toolbars.ifOn(environment, () -> new ClientObservations()::adopt);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    static BeanHook ambitBaggageOnClients(ConfigurableListableBeanFactory beans) {
      return new ClientBaggage(beans);
    }
  }
}
