package dev.ambit.spring.internal.baggage;

import dev.ambit.Context;
import dev.ambit.baggage.AllowedBaggage;
import dev.ambit.baggage.BaggageFilter;
import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.spring.internal.boundaries.ServletConfiguration;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.WebFilter;

/** Applies an application's one AllowedBaggage bean to each transport that is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "dev.ambit.baggage.AllowedBaggage")
@ConditionalOnProperty(name = "ambit.baggage.enabled", havingValue = "true", matchIfMissing = true)
public final class BaggageConfiguration {
  BaggageConfiguration() {}

  /** Post-processors are made first, so they ask for the bean late. */
  private static Supplier<AllowedBaggage> late(BeanFactory beans) {
    return SingletonSupplier.of(() -> beans.getBean(AllowedBaggage.class))::obtain;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class Servlets {
    /** Before the filter for forwarded headers, so that it sees the real peer. */
    @Bean
    ServletContextInitializer ambitBaggageFilter(AllowedBaggage baggage) {
      return servletContext -> {
        FilterRegistration.Dynamic added =
            servletContext.addFilter("ambit-baggage", new BaggageFilter(baggage));
        added.setAsyncSupported(true);
        added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/*");
      };
    }

    @Bean
    @org.springframework.context.annotation.Conditional(ServletConfiguration.InMockContainer.class)
    @Fallback // so that asking for a registration by type still gives what it did
    FilterRegistrationBean<Filter> ambitMockMvcBaggage(AllowedBaggage baggage) {
      FilterRegistrationBean<Filter> registration =
          new FilterRegistrationBean<>(new BaggageFilter(baggage));
      registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 3);
      return registration;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class WebFlux {
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    WebFilter ambitBaggageFilter(AllowedBaggage baggage) {
      return (exchange, chain) -> {
        List<String> values =
            exchange.getRequest().getHeaders().getValuesAsList(AllowedBaggage.HEADER);
        java.net.InetSocketAddress peer = exchange.getRequest().getRemoteAddress();
        String address =
            peer == null || peer.getAddress() == null ? null : peer.getAddress().getHostAddress();
        return values.isEmpty()
            ? chain.filter(exchange)
            : reactor.core.publisher.Mono.defer(() -> chain.filter(exchange))
                .contextWrite(
                    subscriber ->
                        subscriber.put(
                            AmbitAccessor.KEY,
                            baggage.extractFrom(
                                address,
                                subscriber
                                    .<Context>getOrEmpty(AmbitAccessor.KEY)
                                    .orElse(Context.empty()),
                                values)));
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnClass(name = "org.springframework.web.client.RestClient")
  static final class Clients {
    @Bean
    static BeanPostProcessor ambitBaggageOnClients(BeanFactory beans) {
      return new HttpClients(late(beans));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnClass(name = "feign.Capability")
  static final class Feign {
    @Bean
    FeignBaggage ambitBaggageOnFeign(AllowedBaggage baggage) {
      return new FeignBaggage(baggage);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnClass(name = "org.springframework.kafka.core.KafkaTemplate")
  static final class Kafka {
    @Bean
    static KafkaRecords ambitBaggageOnKafka(BeanFactory beans) {
      return new KafkaRecords(late(beans));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  @ConditionalOnClass(
      name = {"jakarta.jms.ConnectionFactory", "org.springframework.jms.core.JmsTemplate"})
  static final class Jms {
    @Bean
    static JmsMessages ambitBaggageOnJms(BeanFactory beans) {
      return new JmsMessages(late(beans));
    }
  }
}
