package dev.ambit.spring.internal.hosts.actuator;

import dev.ambit.spring.internal.Coverage;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Adds the endpoint "ambit". Like any other, it is served only once it is exposed. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.boot.actuate.endpoint.annotation.Endpoint")
public final class ActuatorConfiguration {
  ActuatorConfiguration() {}

  @Bean
  CoverageEndpoint ambitEndpoint(Coverage coverage) {
    return new CoverageEndpoint(coverage);
  }
}
