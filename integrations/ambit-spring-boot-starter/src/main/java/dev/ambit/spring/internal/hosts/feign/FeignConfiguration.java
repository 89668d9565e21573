package dev.ambit.spring.internal.hosts.feign;

import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Adds the baggage to OpenFeign's calls. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "feign.Capability")
@ConditionalOnBaggage
public final class FeignConfiguration {
  FeignConfiguration() {}

  @Bean
  FeignBaggage ambitBaggageOnFeign(AllowedBaggage baggage, Coverage coverage) {
    coverage.note("client", "OpenFeign's", "sends the allowed baggage");
    return new FeignBaggage(baggage);
  }
}
