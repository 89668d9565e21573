package dev.ambit.spring.internal.hosts.cloudstream;

import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.integration.channel.interceptor.GlobalChannelInterceptorWrapper;

/** Gives each message of a binding a boundary, and its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {
      "org.springframework.cloud.stream.binder.DefaultBinderFactory",
      "org.springframework.integration.core.MessageProducer"
    })
public final class CloudStreamConfiguration {
  CloudStreamConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  static Binders ambitBinders(BeanFactory beans) {
    return new Binders(beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    /** StreamBridge gives such an interceptor to the channels that it makes, too. */
    @Bean
    static GlobalChannelInterceptorWrapper ambitBaggageOnBindings(BeanFactory beans) {
      GlobalChannelInterceptorWrapper last =
          new GlobalChannelInterceptorWrapper(new OutputChannels(new Baggage(beans)));

      last.setOrder(Ordered.LOWEST_PRECEDENCE);
      return last;
    }
  }
}
