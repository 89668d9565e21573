package dev.ambit.spring.internal.toolbar;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.spring.internal.AmbitProperties;
import dev.ambit.spring.internal.toolbar.panels.MvcEvents;
import dev.ambit.spring.internal.toolbar.panels.SpringState;
import dev.ambit.spring.internal.toolbar.panels.WebFluxEvents;
import dev.ambit.spring.internal.toolbar.webflux.ReactiveToolbar;
import dev.ambit.toolbar.Recorder;
import dev.ambit.toolbar.Toolbar;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.env.Environment;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** The toolbar of a web application. While it is off, its hooks are null beans or do nothing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
public final class ToolbarConfiguration {
  ToolbarConfiguration() {}

  @Bean
  static ToolbarHooks ambitToolbarHooks(Environment environment, BeanFactory beans) {
    return new ToolbarHooks(Toolbars.areOn(environment), beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class Servlets {
    @Bean
    @ConditionalOnMissingBean
    Toolbar ambitToolbar(AmbitProperties properties, BeanFactory beans) {
      return Toolbars.build(properties, beans);
    }

    /** For tests. One of the application's own is preferred. */
    @Bean(destroyMethod = "")
    @Fallback
    @Nullable Recorder ambitRecorder(Toolbar toolbar) {
      return ToolbarParts.of(toolbar).isPresent() ? toolbar.recorder() : null;
    }

    @Bean
    ApplicationListener<ApplicationReadyEvent> ambitToolbarLink(
        Toolbar toolbar, Environment environment) {
      return ready ->
          Toolbars.address(environment, "server.servlet.context-path").ifPresent(toolbar::logLink);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
  static final class Mvc {
    @Bean
    @Nullable MappedInterceptor ambitToolbarInterceptor(
        AmbitProperties properties, ConfigurableListableBeanFactory beans) {
      return properties.toolbar().enabled()
          ? new MappedInterceptor(null, new MvcEvents(new SpringState(properties, beans)))
          : null;
    }

    @Bean
    @Nullable HandlerExceptionResolver ambitToolbarExceptions(AmbitProperties properties) {
      return properties.toolbar().enabled() ? new MvcEvents.Exceptions() : null;
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class WebFlux {
    @Bean
    ReactiveToolbar ambitReactiveToolbar(
        AmbitProperties properties, BeanFactory beans, RunningLifespan lifespan) {
      if (properties.toolbar().enabled() && !properties.reactor().enabled()) {
        throw new IllegalStateException(
            "The toolbar needs each WebFlux request to have a context. Remove ambit.reactor.enabled=false, or switch the toolbar off.");
      }
      return new ReactiveToolbar(Toolbars.build(properties, beans), lifespan);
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
        AmbitProperties properties, ConfigurableListableBeanFactory beans) {
      return properties.toolbar().enabled()
          ? new WebFluxEvents(new SpringState(properties, beans))
          : null;
    }
  }
}
