package dev.ambit.spring.internal.hosts.kafkastreams;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.ListedValues;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Gives each record of a topology a boundary, and its baggage. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {
      "org.apache.kafka.streams.processor.api.ProcessorWrapper",
      "org.springframework.kafka.config.StreamsBuilderFactoryBean"
    })
public final class KafkaStreamsConfiguration {
  KafkaStreamsConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.listeners", matchIfMissing = true)
  static BeanHook ambitTopologies(BeanFactory beans) {
    return new Topologies(Boundaries.of(beans), ListedValues.of(beans), Coverage.of(beans));
  }
}
