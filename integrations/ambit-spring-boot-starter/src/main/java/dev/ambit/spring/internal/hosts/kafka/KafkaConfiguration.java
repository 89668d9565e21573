package dev.ambit.spring.internal.hosts.kafka;

import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives each Kafka message a boundary, and its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.kafka.core.KafkaTemplate")
public final class KafkaConfiguration {
  KafkaConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  static KafkaListeners ambitKafkaListeners(BeanFactory beans) {
    return new KafkaListeners(beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    static KafkaRecords ambitBaggageOnKafka(BeanFactory beans) {
      return new KafkaRecords(new Baggage(beans), Coverage.of(beans));
    }
  }
}
