package dev.ambit.spring.internal.hosts.rabbit;

import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives each RabbitMQ message a boundary, and its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.amqp.rabbit.core.RabbitTemplate")
public final class RabbitConfiguration {
  RabbitConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  static RabbitListeners ambitRabbitListeners(BeanFactory beans) {
    return new RabbitListeners(beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    static RabbitMessages ambitBaggageOnRabbit(BeanFactory beans) {
      return new RabbitMessages(new Baggage(beans), Coverage.of(beans));
    }
  }
}
