package dev.ambit.spring.internal.hosts.kafka;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.Interceptor;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.executors.HandedFutures;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.kafka.core.KafkaTemplate;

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

  /** A send's future gives each stage to whoever added it. */
  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static BeanHook ambitKafkaFutures() {
    Interceptor sends =
        (method, arguments, call) -> {
          Object result = call.call();
          return method.getReturnType() == CompletableFuture.class
                  && result instanceof CompletableFuture<?> future
              ? HandedFutures.forCaller(future)
              : result;
        };
    return (bean, name) ->
        bean instanceof KafkaTemplate<?, ?> && !(bean instanceof StandIns.StandIn)
            ? Objects.requireNonNullElse(StandIns.of(bean, sends), bean)
            : bean;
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
