package dev.ambit.spring.internal.reactive;

import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.reactor.AmbitHttpHandler;
import dev.ambit.reactor.AmbitReactor;
import dev.ambit.spring.internal.toolbar.webflux.ReactiveToolbar;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.web.servlet.HandlerAdapter;

/** Has pipelines, WebFlux requests and suspending controllers carry context. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "reactor.core.publisher.Flux")
@ConditionalOnProperty(name = "ambit.reactor.enabled", havingValue = "true", matchIfMissing = true)
public final class ReactiveConfiguration {
  ReactiveConfiguration() {}

  /** This early, since a bean may assemble a shared pipeline in its constructor. */
  @Bean
  static BeanFactoryPostProcessor ambitReactor() {
    return beans -> AmbitReactor.install();
  }

  /**
   * And again, to be after the hooks and accessors that beans have added, as Spring Security's do.
   */
  @Bean
  SmartInitializingSingleton ambitReactorLast() {
    return AmbitReactor::install;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class WebFlux {
    @Bean
    HttpHandlerDecoratorFactory ambitHttpHandler(
        RunningLifespan lifespan, ReactiveToolbar toolbar) {
      return handler -> toolbar.around(new AmbitHttpHandler(handler, lifespan));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(
      name = {
        "kotlinx.coroutines.reactor.MonoKt",
        "org.springframework.web.servlet.DispatcherServlet"
      })
  static final class Coroutines {
    @Bean
    HandlerAdapter ambitCoroutineHandlers(BeanFactory beans) {
      return new CoroutineHandlers(beans);
    }
  }
}
