package dev.ambit.spring.internal.hosts.jobrunr;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.ListedValues;
import dev.ambit.spring.internal.transports.StoredValues;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Makes each run of a JobRunr job a unit of work, with the listed values of whoever scheduled it.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.jobrunr.server.BackgroundJobPerformerFactory")
public final class JobRunrConfiguration {
  JobRunrConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.scheduled", matchIfMissing = true)
  static BeanHook ambitJobRunr(BeanFactory beans) {
    return new BackgroundJobs(
        Boundaries.of(beans), new StoredValues(ListedValues.of(beans)), Coverage.of(beans));
  }
}
