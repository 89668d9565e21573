package dev.ambit.spring.internal.transports;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Offers the hosts the application's baggage, if it lists any. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBaggage
public final class BaggageConfiguration {
  BaggageConfiguration() {}

  @Bean
  static ListedValues ambitListedValues(BeanFactory beans) {
    return new Baggage(beans);
  }
}
