package dev.ambit.spring;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.baggage.BaggageConfiguration;
import dev.ambit.spring.internal.beans.ScopeConfiguration;
import dev.ambit.spring.internal.boundaries.BoundaryConfiguration;
import dev.ambit.spring.internal.boundaries.ServletConfiguration;
import dev.ambit.spring.internal.bridges.BridgeConfiguration;
import dev.ambit.spring.internal.executors.ExecutorConfiguration;
import dev.ambit.spring.internal.lifespan.LifespanConfiguration;
import dev.ambit.spring.internal.reactive.ReactiveConfiguration;
import dev.ambit.spring.internal.sessions.SessionConfiguration;
import dev.ambit.spring.internal.toolbar.ToolbarConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The configuration of each of the starter's concerns. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(AmbitProperties.class)
@Import({
  LifespanConfiguration.class,
  BridgeConfiguration.class,
  ExecutorConfiguration.class,
  ScopeConfiguration.class,
  ServletConfiguration.class,
  BoundaryConfiguration.class,
  SessionConfiguration.class,
  BaggageConfiguration.class,
  ReactiveConfiguration.class,
  ToolbarConfiguration.class
})
final class StarterParts {}
