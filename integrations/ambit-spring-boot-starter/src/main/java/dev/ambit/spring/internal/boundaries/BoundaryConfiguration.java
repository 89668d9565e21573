package dev.ambit.spring.internal.boundaries;

import dev.ambit.boundary.internal.Boundary;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.Boundaries;
import dev.ambit.spring.internal.JobRun;
import dev.ambit.spring.internal.StandIns;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;

/** Gives a boundary to the work that does not come as an HTTP request. */
@Configuration(proxyBeanMethods = false)
public final class BoundaryConfiguration {
  BoundaryConfiguration() {}

  /**
   * Configurers that have no order run as they were declared, so this follows the application's.
   */
  @Bean
  @ConditionalOnProperty(
      name = "ambit.boundaries.scheduled",
      havingValue = "true",
      matchIfMissing = true)
  SchedulingConfigurer ambitScheduledRuns(BeanFactory beans) {
    Supplier<Boundary> boundary = Boundaries.of(beans);
    return registrar -> {
      TaskScheduler scheduler = registrar.getScheduler();
      if (scheduler != null) {
        registrar.setTaskScheduler(
            (TaskScheduler)
                StandIns.ofInterfaces(
                    scheduler,
                    (method, arguments, call) -> {
                      if (arguments.length > 0 && arguments[0] instanceof Runnable task) {
                        arguments[0] = JobRun.of(boundary, task);
                      }
                      return call.call();
                    }));
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {
        "org.springframework.jms.listener.AbstractMessageListenerContainer",
        "jakarta.jms.Message"
      })
  @ConditionalOnProperty(
      name = "ambit.boundaries.listeners",
      havingValue = "true",
      matchIfMissing = true)
  static final class Jms {
    @Bean
    static BeanPostProcessor ambitJmsListeners(BeanFactory beans) {
      return new JmsListeners(beans);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.kafka.listener.AbstractMessageListenerContainer")
  @ConditionalOnProperty(
      name = "ambit.boundaries.listeners",
      havingValue = "true",
      matchIfMissing = true)
  static final class Kafka {
    @Bean
    static BeanPostProcessor ambitKafkaListeners(BeanFactory beans) {
      return new KafkaListeners(beans);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name = {
        "org.springframework.web.socket.WebSocketHandler",
        "org.springframework.web.servlet.DispatcherServlet"
      })
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnProperty(
      name = "ambit.boundaries.websockets",
      havingValue = "true",
      matchIfMissing = true)
  static final class Sockets {
    @Bean
    static BeanPostProcessor ambitSocketHandlers(BeanFactory beans, Environment environment) {
      return new SocketHandlers(
          new SocketConnections(beans, AmbitProperties.of(environment).bridges().security()));
    }
  }
}
