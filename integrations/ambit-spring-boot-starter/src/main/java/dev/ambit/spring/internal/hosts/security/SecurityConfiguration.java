package dev.ambit.spring.internal.hosts.security;

import dev.ambit.spring.internal.BeanHook;
import dev.ambit.spring.internal.bridges.HostBridges;
import dev.ambit.spring.internal.toolbar.HostPanel;
import dev.ambit.spring.internal.toolbar.Toolbars;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.server.WebFilter;

/** Carries the login, and shows Spring Security's decisions in the toolbar. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.security.core.context.SecurityContextHolder")
public final class SecurityConfiguration {
  SecurityConfiguration() {}

  @Bean
  static SecurityLogins ambitLogins(BeanFactory beans) {
    return new SecurityLogins(beans);
  }

  @Bean
  @ConditionalOnBooleanProperty(name = "ambit.bridges.security", matchIfMissing = true)
  HostBridges ambitSecurityBridges(SecurityLogins logins) {
    return new HostBridges(List.copyOf(logins.bridges()));
  }

  @Bean
  @ConditionalOnWebApplication
  @ConditionalOnClass(name = "org.springframework.security.web.server.SecurityWebFilterChain")
  HostPanel ambitSecurityPanel() {
    return new HostPanel(1, new SecurityPanel());
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.security.web.SecurityFilterChain")
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static final class OnServlets {
    @Bean
    @ConditionalOnBooleanProperty(name = "ambit.bridges.security", matchIfMissing = true)
    ServletContextInitializer ambitAsyncLogin(SecurityLogins logins) {
      return servletContext -> {
        FilterRegistration.Dynamic added =
            servletContext.addFilter("ambit-async-login", new AsyncLoginFilter(logins));
        added.setAsyncSupported(true);
        // Initializers that have no order run before filter beans are added, so this precedes
        // Security's.
        added.addMappingForUrlPatterns(EnumSet.of(DispatcherType.ASYNC), false, "/*");
      };
    }

    @Bean
    static BeanHook ambitToolbarOnSecurity(Environment environment, SecurityLogins logins) {
      return Toolbars.ifOn(environment, () -> new SecurityEvents.OnServlets(logins)::adopt);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.security.web.server.SecurityWebFilterChain")
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  static final class OnWebFlux {
    @Bean
    static BeanHook ambitToolbarOnSecurity(Environment environment) {
      return Toolbars.ifOn(environment, () -> SecurityEvents.OnWebFlux::adopt);
    }

    @Bean
    @ConditionalOnBooleanProperty(
        name = {"ambit.bridges.security", "ambit.reactor.enabled"},
        matchIfMissing = true)
    ReactiveLoginFilter ambitReactiveLogin() {
      return new ReactiveLoginFilter();
    }

    @Bean
    @Nullable WebFilter ambitToolbarLogin(Environment environment) {
      return Toolbars.areOn(environment) ? SecurityEvents.OnWebFlux::filter : null;
    }
  }
}
