package dev.ambit.spring.internal.hosts.breakers;

import dev.ambit.spring.internal.BeanHook;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Has circuit breakers, bulkheads, retries and their fallbacks carry context. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
public final class BreakerConfiguration {
  BreakerConfiguration() {}

  @Bean
  @ConditionalOnClass(
      name = "org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory")
  static BeanHook ambitCircuitBreakers() {
    return new CircuitBreakers();
  }

  @Bean
  @ConditionalOnClass(name = "io.github.resilience4j.spring6.fallback.FallbackExecutor")
  static BeanHook ambitResilientMethods() {
    return new ResilientMethods();
  }
}
