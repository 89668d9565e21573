package dev.ambit.spring.internal.executors;

import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.StandIns;
import dev.ambit.spring.internal.lifespan.Boundaries;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;

/**
 * Has executors, schedulers and {@code @Async} carry context, and makes each scheduled run a unit
 * of work.
 */
@Configuration(proxyBeanMethods = false)
public final class ExecutorConfiguration {
  ExecutorConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static ExecutorBeans ambitTaskExecutors(
      ConfigurableListableBeanFactory beans, Environment environment) {
    return new ExecutorBeans(beans, AmbitProperties.of(environment));
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static BeanHook ambitAsyncMethods(BeanFactory beans) {
    return new AsyncMethods(beans.getBean("ambitTaskExecutors", ExecutorBeans.class), beans);
  }

  /**
   * Configurers that have no order run as they were declared, so this follows the application's.
   */
  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.scheduled", matchIfMissing = true)
  SchedulingConfigurer ambitScheduledRuns(Boundaries boundaries) {
    return registrar -> {
      TaskScheduler scheduler = registrar.getScheduler();
      if (scheduler != null) {
        registrar.setTaskScheduler(
            (TaskScheduler)
                StandIns.ofInterfaces(
                    scheduler,
                    (method, arguments, call) -> {
                      if (arguments.length > 0 && arguments[0] instanceof Runnable task) {
                        arguments[0] = JobRun.of(boundaries, task, false);
                      }
                      return call.call();
                    }));
      }
    };
  }
}
