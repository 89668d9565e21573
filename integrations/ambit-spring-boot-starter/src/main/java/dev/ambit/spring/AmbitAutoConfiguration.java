package dev.ambit.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Import;

/** Sets Ambit up. It is public so that an application can exclude it. */
@AutoConfiguration
@ConditionalOnProperty(name = "ambit.enabled", havingValue = "true", matchIfMissing = true)
@Import(StarterParts.class)
public final class AmbitAutoConfiguration {
  AmbitAutoConfiguration() {}
}
