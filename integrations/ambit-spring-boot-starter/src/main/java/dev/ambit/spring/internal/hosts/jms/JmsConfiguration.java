package dev.ambit.spring.internal.hosts.jms;

import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives each JMS message a boundary, and its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {"jakarta.jms.ConnectionFactory", "org.springframework.jms.core.JmsTemplate"})
public final class JmsConfiguration {
  JmsConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  static JmsListeners ambitJmsListeners(BeanFactory beans) {
    return new JmsListeners(beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    static JmsMessages ambitBaggageOnJms(BeanFactory beans) {
      return new JmsMessages(new Baggage(beans), Coverage.of(beans));
    }
  }
}
