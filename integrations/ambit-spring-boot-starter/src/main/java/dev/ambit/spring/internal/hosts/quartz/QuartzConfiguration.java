package dev.ambit.spring.internal.hosts.quartz;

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
 * Makes each run of a Quartz job a unit of work, with the listed values of whoever scheduled it.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
    name = {"org.quartz.Scheduler", "org.springframework.scheduling.quartz.SchedulerFactoryBean"})
public final class QuartzConfiguration {
  QuartzConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.scheduled", matchIfMissing = true)
  static BeanHook ambitQuartz(BeanFactory beans) {
    return new Schedulers(
        Boundaries.of(beans), new StoredValues(ListedValues.of(beans)), Coverage.of(beans));
  }
}
