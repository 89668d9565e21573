package dev.ambit.spring.internal.hosts.jdbc;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.toolbar.Toolbars;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NativeDetector;
import org.springframework.core.env.Environment;

/** Shows each data source's queries in the toolbar. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
public final class JdbcConfiguration {
  JdbcConfiguration() {}

  @Bean
  static BeanHook ambitToolbarOnDataSources(Environment environment, BeanFactory beans) {
    return NativeDetector.inNativeImage()
        ? BeanHook.NONE
        : Toolbars.ifOn(environment, () -> new WatchedDataSources(beans));
  }
}
