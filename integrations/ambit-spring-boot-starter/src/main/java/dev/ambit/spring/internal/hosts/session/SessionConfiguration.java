package dev.ambit.spring.internal.hosts.session;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.BeanHook;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.time.Duration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.env.Environment;
import org.springframework.session.SessionRepository;
import org.springframework.session.web.http.SessionRepositoryFilter;
import org.springframework.util.function.SingletonSupplier;

/** Follows the sessions of Spring Session, of which the container's listeners hear nothing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.session.SessionRepository")
public final class SessionConfiguration {
  SessionConfiguration() {}

  @Bean
  StoredSessions ambitStoredSessions(
      ObjectProvider<SessionRepository<?>> repository,
      RunningLifespan lifespan,
      Environment environment) {
    Duration period = AmbitProperties.of(environment).sessions().checkEvery();
    if (period.toMillis() < 1) {
      throw new IllegalArgumentException(
          "ambit.sessions.check-every is " + period + ". Make it positive, such as 5s.");
    }
    return new StoredSessions(
        SingletonSupplier.<SessionStore<?>>of(() -> new SessionStore<>(repository.getObject()))
            ::obtain,
        lifespan,
        period);
  }

  @Bean
  static BeanHook ambitForwardingEvents(ApplicationEventPublisher application) {
    return new ForwardingEvents(application);
  }

  @Bean
  @Fallback // so that asking for a registration by type still gives what it did
  FilterRegistrationBean<Filter> ambitStoredSessionFilter(
      StoredSessions sessions, Environment environment) {
    FilterRegistrationBean<Filter> registration =
        new FilterRegistrationBean<>(new StoredSessionFilter(sessions));
    registration.setDispatcherTypes(
        DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
    registration.setOrder(
        org.springframework.boot.context.properties.bind.Binder.get(environment)
                .bind("spring.session.servlet.filter-order", Integer.class)
                .orElse(SessionRepositoryFilter.DEFAULT_ORDER)
            + 1);
    return registration;
  }
}
