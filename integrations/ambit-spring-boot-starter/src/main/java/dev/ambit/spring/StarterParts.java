package dev.ambit.spring;

import dev.ambit.spring.internal.BeanHooks;
import dev.ambit.spring.internal.Coverage;
import dev.ambit.spring.internal.beans.ScopeConfiguration;
import dev.ambit.spring.internal.bridges.BridgeConfiguration;
import dev.ambit.spring.internal.executors.ExecutorConfiguration;
import dev.ambit.spring.internal.hosts.actuator.ActuatorConfiguration;
import dev.ambit.spring.internal.hosts.breakers.BreakerConfiguration;
import dev.ambit.spring.internal.hosts.cache.CacheConfiguration;
import dev.ambit.spring.internal.hosts.clients.ClientConfiguration;
import dev.ambit.spring.internal.hosts.cloudstream.CloudStreamConfiguration;
import dev.ambit.spring.internal.hosts.dbscheduler.DbSchedulerConfiguration;
import dev.ambit.spring.internal.hosts.feign.FeignConfiguration;
import dev.ambit.spring.internal.hosts.grpc.GrpcConfiguration;
import dev.ambit.spring.internal.hosts.integration.IntegrationConfiguration;
import dev.ambit.spring.internal.hosts.jdbc.JdbcConfiguration;
import dev.ambit.spring.internal.hosts.jms.JmsConfiguration;
import dev.ambit.spring.internal.hosts.jobrunr.JobRunrConfiguration;
import dev.ambit.spring.internal.hosts.kafka.KafkaConfiguration;
import dev.ambit.spring.internal.hosts.kafkastreams.KafkaStreamsConfiguration;
import dev.ambit.spring.internal.hosts.modulith.ModulithConfiguration;
import dev.ambit.spring.internal.hosts.mvc.MvcConfiguration;
import dev.ambit.spring.internal.hosts.quartz.QuartzConfiguration;
import dev.ambit.spring.internal.hosts.rabbit.RabbitConfiguration;
import dev.ambit.spring.internal.hosts.reactor.ReactorConfiguration;
import dev.ambit.spring.internal.hosts.security.SecurityConfiguration;
import dev.ambit.spring.internal.hosts.servlet.RequestConfiguration;
import dev.ambit.spring.internal.hosts.servlet.ServletConfiguration;
import dev.ambit.spring.internal.hosts.session.SessionConfiguration;
import dev.ambit.spring.internal.hosts.webflux.WebFluxConfiguration;
import dev.ambit.spring.internal.hosts.websocket.SocketConfiguration;
import dev.ambit.spring.internal.lifespan.AnnotatedWork;
import dev.ambit.spring.internal.lifespan.Boundaries;
import dev.ambit.spring.internal.lifespan.LifespanConfiguration;
import dev.ambit.spring.internal.transports.BaggageConfiguration;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.util.function.SingletonSupplier;

/** The starter's base, and then each host. */
@Configuration(proxyBeanMethods = false)
@Import({
  LifespanConfiguration.class,
  BridgeConfiguration.class,
  ExecutorConfiguration.class,
  BaggageConfiguration.class,
  ScopeConfiguration.class,
  RequestConfiguration.class,
  ServletConfiguration.class,
  MvcConfiguration.class,
  SecurityConfiguration.class,
  WebFluxConfiguration.class,
  ReactorConfiguration.class,
  SocketConfiguration.class,
  SessionConfiguration.class,
  KafkaConfiguration.class,
  JmsConfiguration.class,
  RabbitConfiguration.class,
  KafkaStreamsConfiguration.class,
  CloudStreamConfiguration.class,
  IntegrationConfiguration.class,
  GrpcConfiguration.class,
  QuartzConfiguration.class,
  JobRunrConfiguration.class,
  DbSchedulerConfiguration.class,
  ModulithConfiguration.class,
  BreakerConfiguration.class,
  ClientConfiguration.class,
  FeignConfiguration.class,
  CacheConfiguration.class,
  JdbcConfiguration.class,
  ActuatorConfiguration.class
})
final class StarterParts {
  @Bean
  static Coverage ambitCoverage() {
    return new Coverage();
  }

  @Bean
  static AnnotatedWork ambitAnnotatedWork(BeanFactory beans) {
    return new AnnotatedWork(
        UnitOfWork.class, SingletonSupplier.of(() -> Boundaries.of(beans))::obtain);
  }

  @Bean
  static BeanHooks ambitBeanHooks(ConfigurableListableBeanFactory beans) {
    return new BeanHooks(beans);
  }
}
