package dev.ambit.spring;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.beans.ScopeConfiguration;
import dev.ambit.spring.internal.boundaries.BoundaryConfiguration;
import dev.ambit.spring.internal.boundaries.ServletConfiguration;
import dev.ambit.spring.internal.bridges.BridgeConfiguration;
import dev.ambit.spring.internal.executors.ExecutorConfiguration;
import dev.ambit.spring.internal.lifespan.LifespanConfiguration;
import dev.ambit.spring.internal.reactive.ReactiveConfiguration;
import dev.ambit.spring.internal.toolbar.ToolbarConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Import;

/** Sets Ambit up. It is public so that an application can exclude it. */
@AutoConfiguration
@ConditionalOnProperty(name = "ambit.enabled", havingValue = "true", matchIfMissing = true)
@EnableConfigurationProperties(AmbitProperties.class)
@Import({
  LifespanConfiguration.class,
  BridgeConfiguration.class,
  ExecutorConfiguration.class,
  ScopeConfiguration.class,
  ServletConfiguration.class,
  BoundaryConfiguration.class,
  ReactiveConfiguration.class,
  ToolbarConfiguration.class
})
public final class AmbitAutoConfiguration {
  AmbitAutoConfiguration() {}
}
