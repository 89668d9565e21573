package dev.ambit.spring.internal.executors;

import dev.ambit.spring.internal.AmbitProperties;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Has executors, schedulers, async results and the futures that Spring hands out carry context. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(
    name = "ambit.task-executors.enabled",
    havingValue = "true",
    matchIfMissing = true)
public final class ExecutorConfiguration {
  ExecutorConfiguration() {}

  @Bean
  static ExecutorBeans ambitTaskExecutors(
      ConfigurableListableBeanFactory beans, Environment environment) {
    return new ExecutorBeans(beans, AmbitProperties.of(environment));
  }

  @Bean
  static AsyncMethods ambitAsyncMethods(ExecutorBeans executors, BeanFactory beans) {
    return new AsyncMethods(executors, beans);
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(WebMvcConfigurer.class)
  static final class Mvc {
    @Bean
    WebMvcConfigurer ambitAsyncResults() {
      return new WebMvcConfigurer() {
        @Override
        public void configureAsyncSupport(AsyncSupportConfigurer async) {
          async.registerCallableInterceptors(new CallableResults());
        }
      };
    }
  }
}
