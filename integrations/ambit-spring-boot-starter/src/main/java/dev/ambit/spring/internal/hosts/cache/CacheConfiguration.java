package dev.ambit.spring.internal.hosts.cache;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.toolbar.HostPanel;
import dev.ambit.spring.internal.toolbar.Toolbars;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** Makes cached futures safe to share, and shows each use of a cache in the toolbar. */
@Configuration(proxyBeanMethods = false)
public final class CacheConfiguration {
  CacheConfiguration() {}

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.task-executors.enabled", matchIfMissing = true)
  static BeanHook ambitCachedFutures() {
    return new CachedFutures();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication
  static final class InTheToolbar {
    @Bean
    HostPanel ambitCachePanel() {
      return new HostPanel(3, new CachePanel());
    }

    @Bean
    SmartInitializingSingleton ambitToolbarOnCaches(
        Environment environment, ObjectProvider<CacheAspectSupport> aspects) {
      return () -> {
        if (Toolbars.areOn(environment)) {
          aspects.forEach(CacheEvents::hook);
        }
      };
    }
  }
}
