package dev.ambit.spring.internal.hosts.mvc;

import dev.ambit.spring.internal.toolbar.SpringState;
import dev.ambit.spring.internal.toolbar.Toolbars;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** Has a controller's async results carry context, and shows its route and view in the toolbar. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
public final class MvcConfiguration {
  MvcConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  WebMvcConfigurer ambitAsyncResults() {
    return new WebMvcConfigurer() {
      @Override
      public void configureAsyncSupport(AsyncSupportConfigurer async) {
        async.registerCallableInterceptors(new CallableResults());
      }
    };
  }

  @Bean
  @Nullable MappedInterceptor ambitToolbarInterceptor(
      Environment environment, ConfigurableListableBeanFactory beans) {
    return Toolbars.areOn(environment)
        ? new MappedInterceptor(null, new MvcEvents(new SpringState(environment, beans)))
        : null;
  }

  @Bean
  @Nullable HandlerExceptionResolver ambitToolbarExceptions(Environment environment) {
    return Toolbars.areOn(environment) ? new MvcEvents.Exceptions() : null;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "kotlinx.coroutines.reactor.MonoKt")
  @ConditionalOnBooleanProperty(name = "ambit.reactor.enabled", matchIfMissing = true)
  static final class Coroutines {
    @Bean
    HandlerAdapter ambitCoroutineHandlers(BeanFactory beans) {
      return new CoroutineHandlers(beans);
    }
  }
}
