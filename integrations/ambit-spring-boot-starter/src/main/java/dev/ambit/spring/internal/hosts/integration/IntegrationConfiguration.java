package dev.ambit.spring.internal.hosts.integration;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.executors.ExecutorBeans;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.transports.ListedValues;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.integration.channel.interceptor.GlobalChannelInterceptorWrapper;

/** Makes each poll of a source a unit of work, and has channels carry context. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.integration.channel.QueueChannel")
public final class IntegrationConfiguration {
  IntegrationConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.boundaries.scheduled", matchIfMissing = true)
  static BeanHook ambitPollers(BeanFactory beans) {
    return new Pollers(Boundaries.of(beans));
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static QueuedMessages ambitQueuedMessages(BeanFactory beans) {
    return new QueuedMessages(Boundaries.of(beans), ListedValues.of(beans));
  }

  /** Last, so that it sees the message that is queued. */
  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static GlobalChannelInterceptorWrapper ambitQueueChannels(QueuedMessages messages) {
    GlobalChannelInterceptorWrapper last = new GlobalChannelInterceptorWrapper(messages);

    last.setOrder(Ordered.LOWEST_PRECEDENCE);
    return last;
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static BeanHook ambitExecutorChannels(BeanFactory beans) {
    return new ExecutorChannels(beans.getBean("ambitTaskExecutors", ExecutorBeans.class));
  }
}
