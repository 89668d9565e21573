package dev.ambit.spring.internal.hosts.webflux;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.reactor.AmbitHttpHandler;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.toolbar.SpringState;
import dev.ambit.spring.internal.toolbar.Toolbars;
import dev.ambit.spring.internal.transports.Baggage;
import dev.ambit.spring.internal.transports.ConditionalOnBaggage;
import dev.ambit.toolbar.Recorder;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.web.server.WebFilter;

/** Gives each WebFlux request a boundary, its baggage and the toolbar. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
public final class WebFluxConfiguration {
  WebFluxConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.reactor.enabled", matchIfMissing = true)
  HttpHandlerDecoratorFactory ambitHttpHandler(RunningLifespan lifespan, ReactiveToolbar toolbar) {
    return handler -> toolbar.around(new AmbitHttpHandler(handler, lifespan));
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.reactor.enabled", matchIfMissing = true)
  static FailedRequests ambitFailedRequests() {
    return new FailedRequests();
  }

  @Bean
  ReactiveToolbar ambitReactiveToolbar(
      Environment environment, BeanFactory beans, RunningLifespan lifespan) {
    if (Toolbars.areOn(environment) && !AmbitProperties.of(environment).reactor().enabled()) {
      throw new IllegalStateException(
          "The toolbar needs each WebFlux request to have a context. Remove ambit.reactor.enabled=false, or switch the toolbar off.");
    }
    return new ReactiveToolbar(Toolbars.build(environment, beans), lifespan);
  }

  @Bean(destroyMethod = "")
  @Fallback
  @Nullable Recorder ambitRecorder(ReactiveToolbar toolbar) {
    return toolbar.recorder();
  }

  @Bean
  ApplicationListener<ApplicationReadyEvent> ambitToolbarLink(
      ReactiveToolbar toolbar, Environment environment) {
    return ready ->
        Toolbars.address(environment, "spring.webflux.base-path").ifPresent(toolbar::logLink);
  }

  @Bean
  @Nullable WebFilter ambitToolbarEvents(
      Environment environment, ConfigurableListableBeanFactory beans) {
    return Toolbars.areOn(environment)
        ? new WebFluxEvents(new SpringState(environment, beans))
        : null;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnBaggage
  static final class WithBaggage {
    @Bean
    HttpHandlerDecoratorFactory ambitDisbelievedBaggage(BeanFactory beans) {
      return new InboundBaggage(new Baggage(beans))::around;
    }

    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    WebFilter ambitBaggageFilter(BeanFactory beans) {
      return new InboundBaggage(new Baggage(beans))::read;
    }
  }
}
